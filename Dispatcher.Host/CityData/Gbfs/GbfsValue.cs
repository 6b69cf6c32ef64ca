using System.Globalization;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>Values as feeds really write them, whatever version they claim. What cannot be read is null, never an error.</summary>
internal static class GbfsValue
{
    private const long Year2000 = 946_684_800;
    private const long Year2200 = 7_258_118_400;

    /// <summary>The first of these properties that has a value; otherwise an undefined element, which reads as null.</summary>
    public static JsonElement Field(this JsonElement element, params ReadOnlySpan<string> names)
    {
        foreach (var name in names)
        {
            if (
                element.ValueKind == JsonValueKind.Object
                && element.TryGetProperty(name, out var value)
                && value.ValueKind != JsonValueKind.Null
            )
            {
                return value;
            }
        }
        return default;
    }

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A string, a number digit for digit, or the first of a list of translations.</summary>
    public static string? Text(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.String => Trimmed(element),
            JsonValueKind.Number => element.GetRawText(),
            JsonValueKind.Array => element
                .Items()
                .Select(item => item.Field("text").Text())
                .FirstOrDefault(text => text is not null),
            _ => null,
        };

    public static string? Label(this JsonElement element) =>
        element.Text() is { } text ? Spelling.OnOneLine(text) : null;

    public static double? Number(this JsonElement element) =>
        double.TryParse(element.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public static int? Whole(this JsonElement element) =>
        element.Number() is { } number && double.IsInteger(number) && Math.Abs(number) <= 1e8 ? (int)number : null;

    public static bool? Flag(this JsonElement element) =>
        element.ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => bool.TryParse(element.Text(), out var flag) ? flag
            : element.Number() is { } number ? number != 0
            : null,
        };

    /// <summary>Seconds, milliseconds or RFC 3339. A time before 2000 is a feed's way of saying "never".</summary>
    public static Instant? Time(this JsonElement element)
    {
        var seconds = element.Number() is { } number
            ? number > Year2200
                ? number / 1000
                : number
            : DateTimeOffset.TryParse(
                element.Text(),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
                ? time.ToUnixTimeSeconds()
                : 0;
        return seconds is >= Year2000 and <= Year2200 ? Instant.FromUnixTimeSeconds((long)seconds) : null;
    }

    private static string? Trimmed(JsonElement element)
    {
        try
        {
            return element.GetString()!.Trim() is { Length: > 0 } text ? text : null;
        }
        catch (InvalidOperationException)
        {
            // An escape that is only half a character.
            return null;
        }
    }
}
