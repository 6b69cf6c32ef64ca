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

    /// <summary>Each file's address by its name. Only web addresses count, so that a feed cannot point at local files.</summary>
    public static Dictionary<string, Uri> Parse(GbfsDocument document, Uri address)
    {
        // Before version 3 there is one list for each language.
        var lists = document
            .Data.EnumerateObject()
            .Select(language => language.Value.Field("feeds"))
            .Prepend(document.Data.Field("feeds"));
        var files = new Dictionary<string, Uri>(StringComparer.OrdinalIgnoreCase);
        foreach (var feed in lists.SelectMany(GbfsValue.Items))
        {
            if (
                feed.Field("name").Text() is { } name
                && feed.Field("url").Text() is { } text
                && Uri.TryCreate(address, text, out var url)
                && url.Scheme is "http" or "https"
            )
            {
                files.TryAdd(Path.GetFileNameWithoutExtension(name), url);
            }
        }
        return files.ContainsKey(Information) ? files
            : document.Data.Field("datasets").ValueKind == JsonValueKind.Array
                ? throw new InputException(
                    $"{document.Name} is a list of several systems. Give the address of one system's gbfs.json from it."
                )
            : throw new InputException(
                $"{document.Name} gives no web address for {Information}. Give the gbfs.json of a system that has stations."
            );
    }
}
