using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>The envelope that every file of a feed shares.</summary>
/// <param name="Ttl">How long the feed expects this file to stay as it is.</param>
internal sealed record GbfsDocument(string Name, Instant? LastUpdated, TimeSpan? Ttl, JsonElement Data)
{
    public const long MostBytes = 32 * Limits.MiB;

    public static GbfsDocument Read(InputFile file, ILogger log)
    {
        using var reader = file.OpenText(MostBytes, log);
        return Parse(file.Name, reader.ReadToEnd());
    }

    public static GbfsDocument Parse(string name, string text)
    {
        if (text.AsSpan().TrimStart() is ['<', ..])
        {
            throw new InputException(
                $"{name} is a web page, not GBFS. Give the address of the feed's gbfs.json, or try again later."
            );
        }

        JsonElement root;
        try
        {
            root = JsonElement.Parse(
                text,
                new JsonDocumentOptions
                {
                    MaxDepth = Limits.JsonDepth,
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                }
            );
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} line {error.LineNumber + 1}: the JSON is not valid, is cut short, or nests over {Limits.JsonDepth} deep. Fetch it again.",
                error
            );
        }
        return root.Field("data") is { ValueKind: JsonValueKind.Object } data
            ? new GbfsDocument(
                name,
                root.Field("last_updated", "lastUpdatedOther", "lastUpdated").Time(),
                root.Field("ttl").Whole() is >= 0 and var ttl ? TimeSpan.FromSeconds(ttl) : null,
                data
            )
            : throw new InputException(
                $"{name} has no \"data\" object, so it is not GBFS. Check that it is the right file."
            );
    }

    /// <summary>An empty list is refused: it is how a feed fails, not how a system closes.</summary>
    public IEnumerable<JsonElement> Stations() =>
        Data.Field("stations").Items().Count() switch
        {
            0 => throw new InputException(
                $"{Name} lists no station. Check that the system has stations, or try again later."
            ),
            > Limits.Stations => throw new InputException(
                $"{Name} has over {Limits.Stations} stations, the limit. Use the feed of one city."
            ),
            _ => Data.Field("stations").Items(),
        };
}
