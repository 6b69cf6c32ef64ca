using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using NodaTime;

namespace BikeDispatch.Messages;

/// <summary>
/// Typed access to the fields of a JSON payload. A bad field throws a <see cref="FormatException"/> that tells the
/// sender how to fix it.
/// </summary>
internal static class Payload
{
    public const int MaxIdLength = 200;
    public const int MaxCount = 1_000_000;

    private const int FirstYear = 1980;
    private const int LastYear = 2199;

    private static readonly JsonWriterOptions WriterOptions = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static byte[] Of(Action<Utf8JsonWriter> write)
    {
        var buffer = new ArrayBufferWriter<byte>(initialCapacity: 256);
        using (var writer = new Utf8JsonWriter(buffer, WriterOptions))
            write(writer);
        return buffer.WrittenSpan.ToArray();
    }

    public static JsonDocument Parse(ReadOnlyMemory<byte> payload)
    {
        var byteOrderMark = "\uFEFF"u8;
        return JsonDocument.Parse(payload.Span.StartsWith(byteOrderMark) ? payload[byteOrderMark.Length..] : payload);
    }

    /// <summary>Whether reading failed because of what the payload holds. Bad UTF-8 is an invalid operation.</summary>
    public static bool IsFault(Exception error) =>
        error is FormatException or JsonException or InvalidOperationException;

    public static void WriteTime(this Utf8JsonWriter writer, string name, Instant time, DateTimeZone zone) =>
        writer.WriteString(name, time.InZone(zone).ToDateTimeOffset());

    public static void WriteIfSet(this Utf8JsonWriter writer, string name, Instant? time, DateTimeZone zone)
    {
        if (time is not null)
            writer.WriteTime(name, time.Value, zone);
    }

    public static void WriteIfSet(this Utf8JsonWriter writer, string name, string? text)
    {
        if (text is not null)
            writer.WriteString(name, text);
    }

    public static void WriteIfSet(this Utf8JsonWriter writer, string name, long? number)
    {
        if (number is not null)
            writer.WriteNumber(name, number.Value);
    }

    public static void WriteIfSet<T>(this Utf8JsonWriter writer, string name, T? choice)
        where T : struct, Enum
    {
        if (choice is not null)
            writer.WriteString(name, WireName<T>.Of(choice.Value));
    }

    public static void WriteUnlessZero(this Utf8JsonWriter writer, string name, int count)
    {
        if (count != 0)
            writer.WriteNumber(name, count);
    }

    public static bool Has(this JsonElement json, string name) => JsonValues.FieldOf(json, name) is not null;

    public static JsonElement Field(this JsonElement json, string name) =>
        JsonValues.FieldOf(json, name) ?? throw new FormatException($"\"{name}\" is missing. Add it.");

    /// <summary>An id. One that was sent as a JSON number is kept digit for digit.</summary>
    public static string Id(this JsonElement json, string name, int longest = int.MaxValue)
    {
        if (JsonValues.TextOf(json.Field(name)) is { Length: > 0 } text && text.Length <= longest)
            return text;
        throw new FormatException($"\"{name}\" must be text of 1 to {longest} characters.");
    }

    public static long Whole(this JsonElement json, string name, long least = long.MinValue, long most = long.MaxValue)
    {
        var value = json.Field(name);
        if (value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out var number))
        {
            if (decimal.IsInteger(number) && number >= least && number <= most)
                return (long)number;
        }
        throw new FormatException($"\"{name}\" must be a whole number from {least} to {most}.");
    }

    public static int Count(this JsonElement json, string name) => (int)json.Whole(name, least: 0, MaxCount);

    public static int CountOrZero(this JsonElement json, string name) => json.Has(name) ? json.Count(name) : 0;

    public static int SignedCount(this JsonElement json, string name) => (int)json.Whole(name, -MaxCount, MaxCount);

    public static double Degrees(this JsonElement json, string name, int most)
    {
        var value = json.Field(name);
        if (value.ValueKind == JsonValueKind.Number && value.TryGetDouble(out var degrees) && Math.Abs(degrees) <= most)
            return degrees;
        throw new FormatException($"\"{name}\" must be degrees from -{most} to {most}.");
    }

    public static bool Flag(this JsonElement json, string name)
    {
        var value = json.Field(name);
        if (value.ValueKind is JsonValueKind.True or JsonValueKind.False)
            return value.GetBoolean();
        throw new FormatException($"\"{name}\" must be true or false.");
    }

    public static T Choice<T>(this JsonElement json, string name)
        where T : struct, Enum
    {
        var value = json.Field(name);
        if (
            value.ValueKind == JsonValueKind.String
            && WireName<T>.Values.TryGetValue(value.GetString()!, out var choice)
        )
        {
            return choice;
        }

        throw new FormatException($"\"{name}\" must be one of {string.Join(", ", WireName<T>.Values.Keys)}.");
    }

    public static Instant Time(this JsonElement json, string name)
    {
        if (TimeWithOffset(json.Field(name)) is not { } time)
        {
            throw new FormatException(
                $"\"{name}\" must be an RFC 3339 time with its offset, such as 2025-04-14T07:30:00+02:00."
            );
        }
        if (time.Year is < FirstYear or > LastYear)
        {
            throw new FormatException(
                $"\"{name}\" is in the year {time.Year}, outside {FirstYear} to {LastYear}. Set the sender's clock."
            );
        }
        return Instant.FromDateTimeOffset(time);
    }

    private static DateTimeOffset? TimeWithOffset(JsonElement value)
    {
        var text = value.ValueKind == JsonValueKind.String ? value.GetString()! : "";
        var hasOffset = text is [.., 'Z' or 'z'] or [.., '+' or '-', _, _, ':', _, _];
        if (!hasOffset)
            return null;
        if (value.TryGetDateTimeOffset(out var time))
            return time;

        // RFC 3339 also allows a space and small letters, which the JSON reader does not.
        var strict = JsonSerializer.SerializeToElement(text.ToUpperInvariant().Replace(' ', 'T'));
        return strict.TryGetDateTimeOffset(out time) ? time : null;
    }
}
