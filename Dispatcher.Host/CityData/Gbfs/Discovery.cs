using System.Text.Json;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>Reads gbfs.json, which says where a feed's files are.</summary>
internal static class Discovery
{
    public const string Information = "station_information";
    public const string Status = "station_status";
    public const string SystemInformation = "system_information";
    public const string Regions = "system_regions";
    public const string VehicleTypes = "vehicle_types";

    /// <summary>Each file's address by its name. Only web addresses count, so a feed cannot name local files.</summary>
    public static Dictionary<string, Uri> Parse(GbfsDocument document, Uri address)
    {
        var files = new Dictionary<string, Uri>(StringComparer.OrdinalIgnoreCase);
        foreach (var entry in EntriesIn(document))
        {
            var name = entry.Field("name").Text();
            var link = entry.Field("url").Text();
            if (name is null || link is null)
                continue;
            if (Uri.TryCreate(address, link, out var url) && url.Scheme is "http" or "https")
                files.TryAdd(Path.GetFileNameWithoutExtension(name), url);
        }
        if (files.ContainsKey(Information))
            return files;
        if (document.Data.Field("datasets").ValueKind == JsonValueKind.Array)
        {
            throw new InputException(
                $"{document.Name} is a list of several systems. Give the address of one system's gbfs.json from it."
            );
        }

        throw new InputException(
            $"{document.Name} gives no web address for {Information}. Give the gbfs.json of a system that has stations."
        );
    }

    /// <summary>Version 3 has one list of files. Earlier versions have one for each language.</summary>
    private static IEnumerable<JsonElement> EntriesIn(GbfsDocument document)
    {
        var languages = document.Data.EnumerateObject().Select(language => language.Value);
        return languages.Prepend(document.Data).SelectMany(holder => holder.Field("feeds").Items());
    }
}
