using System.Globalization;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>
/// Reads values as feeds really write them, whatever version they claim. What cannot be read is null, never an error.
/// </summary>
internal static class GbfsValue
{
    private const long Year2000 = 946_684_800;
    private const long Year2200 = 7_258_118_400;

    /// <summary>Small enough that a few such numbers can be added without overflow.</summary>
    private const double LargestWholeNumber = 1e8;

    /// <summary>The first of these fields with a value, or else an undefined element, which reads as null.</summary>
    public static JsonElement Field(this JsonElement element, params ReadOnlySpan<string> names)
    {
        if (element.ValueKind != JsonValueKind.Object)
            return default;
        foreach (var name in names)
        {
            if (JsonValues.FieldOf(element, name) is { } value)
                return value;
        }
        return default;
    }

    public static IEnumerable<JsonElement> Items(this JsonElement element) =>
        element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : [];

    /// <summary>A trimmed string, a number digit for digit, or the first of a list of translations.</summary>
    public static string? Text(this JsonElement element)
    {
        if (element.ValueKind == JsonValueKind.Array)
            return element.Items().Select(item => item.Field("text").Text()).FirstOrDefault(text => text is not null);
        try
        {
            var trimmed = JsonValues.TextOf(element)?.Trim();
            return string.IsNullOrEmpty(trimmed) ? null : trimmed;
        }
        catch (InvalidOperationException)
        {
            // The string has an escape that is only half a character.
            return null;
        }
    }

    /// <summary>Empty if the name has an escape that is only half a character.</summary>
    public static string NameOrEmpty(this JsonProperty property)
    {
        try
        {
            return property.Name;
        }
        catch (InvalidOperationException)
        {
            return "";
        }
    }

    public static string? TextOnOneLine(this JsonElement element) =>
        element.Text() is { } text ? Spelling.OnOneLine(text) : null;

    public static double? Number(this JsonElement element) =>
        double.TryParse(element.Text(), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    public static int? WholeNumber(this JsonElement element) =>
        element.Number() is { } number && double.IsInteger(number) && Math.Abs(number) <= LargestWholeNumber
            ? (int)number
            : null;

    /// <summary>A whole number that is not below zero.</summary>
    public static int? Count(this JsonElement element)
    {
        var number = element.WholeNumber();
        return number >= 0 ? number : null;
    }

    /// <summary>True or false, also in quotes, or a number.</summary>
    public static bool? Flag(this JsonElement element)
    {
        if (element.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return element.GetBoolean();
        if (bool.TryParse(element.Text(), out var flag))
            return flag;
        return element.Number() is { } number ? number != 0 : null;
    }

    /// <summary>Seconds, milliseconds or RFC 3339. A time before 2000 is a feed's way of saying "never".</summary>
    public static Instant? Time(this JsonElement element)
    {
        var seconds = UnixSecondsOf(element);
        return seconds is >= Year2000 and <= Year2200 ? Instant.FromUnixTimeSeconds((long)seconds) : null;
    }

    private static double? UnixSecondsOf(JsonElement element)
    {
        if (element.Number() is { } number)
        {
            var isMilliseconds = number > Year2200;
            return isMilliseconds ? number / 1000 : number;
        }
        var text = element.Text();
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? time.ToUnixTimeSeconds()
            : null;
    }
}
