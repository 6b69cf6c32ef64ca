using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>The envelope that every file of a feed shares.</summary>
/// <param name="Ttl">How long the feed expects this file to stay as it is.</param>
internal sealed record GbfsDocument(string Name, Instant? LastUpdated, TimeSpan? Ttl, JsonElement Data)
{
    private static readonly JsonDocumentOptions JsonOptions = new()
    {
        MaxDepth = Limits.JsonDepth,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static GbfsDocument Read(InputFile file, ILogger log)
    {
        using var reader = file.OpenText(Limits.DownloadBytes, log);
        return Parse(file.Name, reader.ReadToEnd());
    }

    public static GbfsDocument Parse(string name, string text)
    {
        var root = ParseJson(name, text);
        var data = root.Field("data");
        if (data.ValueKind != JsonValueKind.Object)
        {
            throw new InputException(
                $"{name} has no \"data\" object, so it is not GBFS. Check that it is the right file."
            );
        }

        var lastUpdated = root.Field("last_updated", "lastUpdatedOther", "lastUpdated").Time();
        TimeSpan? ttl = root.Field("ttl").Count() is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
        return new GbfsDocument(name, lastUpdated, ttl, data);
    }

    /// <summary>An empty list is refused: it means that the feed has failed, not that the system has closed.</summary>
    public IEnumerable<JsonElement> Stations()
    {
        var stations = Data.Field("stations").Items();
        var count = stations.Count();
        if (count == 0)
        {
            throw new InputException(
                $"{Name} lists no station. Check that the system has stations, or try again later."
            );
        }

        if (count > CityLimits.Stations)
        {
            throw new InputException(
                $"{Name} has over {CityLimits.Stations} stations, the limit. Use the feed of one city."
            );
        }

        return stations;
    }

    private static JsonElement ParseJson(string name, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException($"{name} is empty. Fetch it again.");
        if (text.AsSpan().TrimStart().StartsWith('<'))
        {
            throw new InputException(
                $"{name} is a web page, not GBFS. Give the address of the feed's gbfs.json, or try again later."
            );
        }

        try
        {
            return JsonElement.Parse(text, JsonOptions);
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} line {error.LineNumber + 1}: the JSON is not valid, is cut short, "
                    + $"or nests over {Limits.JsonDepth} deep. Fetch it again.",
                error
            );
        }
    }
}
