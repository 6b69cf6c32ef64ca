using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using NodaTime;

namespace BikeDispatch.Messages;

/// <summary>The JSON name of each value of an enum.</summary>
internal static class WireName<T>
    where T : struct, Enum
{
    private static readonly Dictionary<T, string> Names = Enum.GetValues<T>()
        .ToDictionary(value => value, value => JsonNamingPolicy.CamelCase.ConvertName(value.ToString()));

    public static readonly IReadOnlyDictionary<string, T> Values = Names.ToDictionary(
        pair => pair.Value,
        pair => pair.Key
    );

    public static string Of(T value) => Names[value];
}

/// <summary>
/// Typed access to the fields of a JSON payload. A fault throws a <see cref="FormatException"/> that tells the sender the
/// mend.
/// </summary>
internal static class Payload
{
    private const int FirstYear = 1980;
    private const int LastYear = 2199;

    private static readonly JsonWriterOptions WriterOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Of(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>(256);
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
            write(writer);
        return buffer.WrittenSpan.ToArray();
    }

    public static JsonDocument Parse(ReadOnlyMemory<byte> payload)
    {
        var byteOrderMark = "\uFEFF"u8;
        return JsonDocument.Parse(payload.Span.StartsWith(byteOrderMark) ? payload[byteOrderMark.Length..] : payload);
    }

    /// <summary>Whether reading a payload failed because of what it holds. Broken UTF-8 shows as an invalid operation.</summary>
    public static bool IsFault(Exception error) =>
        error is FormatException or JsonException or InvalidOperationException;

    public static void WriteTime(this Utf8JsonWriter writer, string name, Instant time, DateTimeZone zone) =>
        writer.WriteString(name, time.InZone(zone).ToDateTimeOffset());

    public static bool Has(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null;

    public static JsonElement Field(this JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null
            ? value
            : throw new FormatException($"\"{name}\" is missing. Add it.");

    /// <summary>An id. One that was sent as a JSON number is kept digit for digit.</summary>
    public static string Id(this JsonElement json, string name, int longest = int.MaxValue)
    {
        var value = json.Field(name);
        var text = value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number => value.GetRawText(),
            _ => null,
        };
        return text is { Length: > 0 } && text.Length <= longest
            ? text
            : throw new FormatException($"\"{name}\" must be text of 1 to {longest} characters.");
    }

    public static long Whole(
        this JsonElement json,
        string name,
        long least = long.MinValue,
        long most = long.MaxValue
    ) =>
        json.Field(name) is { ValueKind: JsonValueKind.Number } value
        && value.TryGetDecimal(out var number)
        && decimal.IsInteger(number)
        && number >= least
        && number <= most
            ? (long)number
            : throw new FormatException($"\"{name}\" must be a whole number from {least} to {most}.");

    public static double Degrees(this JsonElement json, string name, int most) =>
        json.Field(name) is { ValueKind: JsonValueKind.Number } value
        && value.TryGetDouble(out var degrees)
        && Math.Abs(degrees) <= most
            ? degrees
            : throw new FormatException($"\"{name}\" must be degrees from -{most} to {most}.");

    public static bool Flag(this JsonElement json, string name) =>
        json.Field(name) is { ValueKind: JsonValueKind.True or JsonValueKind.False } value
            ? value.GetBoolean()
            : throw new FormatException($"\"{name}\" must be true or false.");

    public static T Choice<T>(this JsonElement json, string name)
        where T : struct, Enum =>
        json.Field(name) is { ValueKind: JsonValueKind.String } value
        && WireName<T>.Values.TryGetValue(value.GetString()!, out var choice)
            ? choice
            : throw new FormatException($"\"{name}\" must be one of {string.Join(", ", WireName<T>.Values.Keys)}.");

    public static Instant Time(this JsonElement json, string name)
    {
        var value = json.Field(name);
        var text = value.ValueKind == JsonValueKind.String ? value.GetString()! : "";
        var hasOffset = text is [.., 'Z' or 'z'] or [.., '+' or '-', _, _, ':', _, _];
        // RFC 3339 also allows a space and small letters, which the JSON reader does not.
        if (
            !hasOffset
            || !(
                value.TryGetDateTimeOffset(out var time)
                || JsonSerializer
                    .SerializeToElement(text.ToUpperInvariant().Replace(' ', 'T'))
                    .TryGetDateTimeOffset(out time)
            )
        )
        {
            throw new FormatException(
                $"\"{name}\" must be an RFC 3339 time with its offset, such as 2025-04-14T07:30:00+02:00."
            );
        }

        return time.Year is >= FirstYear and <= LastYear
            ? Instant.FromDateTimeOffset(time)
            : throw new FormatException(
                $"\"{name}\" is in the year {time.Year}, outside {FirstYear} to {LastYear}. Set the sender's clock."
            );
    }
}
