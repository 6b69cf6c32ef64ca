using System.Text.Json;
using BikeDispatch.Demand;
using NodaTime;
using static BikeDispatch.Messages.OverrideType;

namespace BikeDispatch.Messages;

internal static class OverrideJson
{
    public static void Write(Utf8JsonWriter writer, Override order, DateTimeZone zone)
    {
        writer.WriteString("type", WireName<OverrideType>.Of(order.Type));
        var weather = order.Weather is { } sky ? WireName<Weather>.Of(sky) : null;
        foreach (
            var (name, text) in new[]
            {
                ("van", order.Van),
                ("place", order.Place),
                ("weather", weather),
                ("text", order.Text),
            }
        )
        {
            if (text is not null)
                writer.WriteString(name, text);
        }
        foreach (var (name, number) in new[] { ("bikes", order.Bikes), ("priority", order.Priority) })
        {
            if (number is not null)
                writer.WriteNumber(name, number.Value);
        }
        foreach (var (name, time) in new[] { ("from", order.From), ("to", order.To), ("until", order.Until) })
        {
            if (time is not null)
                writer.WriteTime(name, time.Value, zone);
        }
    }

    /// <summary>Reads just the fields that the type has, and insists on those that it needs.</summary>
    public static Override Read(string id, Instant at, JsonElement json)
    {
        var type = json.Choice<OverrideType>("type");
        return new Override(id, at, type)
        {
            Van = type is SendNext or CancelNext or AddShift or EndShift or Note
                ? json.Id("van", MessageJson.MaxIdLength)
                : null,
            Place = type is SendNext or CloseStation or OpenStation or SetPriority
                ? json.Id("place", MessageJson.MaxIdLength)
                : null,
            Bikes =
                type == SendNext && json.Has("bikes")
                    ? (int)json.Whole("bikes", -MessageJson.MaxCount, MessageJson.MaxCount)
                    : null,
            Priority = type == SetPriority ? (int)json.Whole("priority", 1, Override.HighestPriority) : null,
            From = type == AddShift ? json.Time("from") : null,
            To = type == AddShift ? json.Time("to") : null,
            Until = type == CloseStation && json.Has("until") ? json.Time("until") : null,
            Weather = type == SetWeather ? json.Choice<Weather>("weather") : null,
            Text = type == Note ? NoteOf(json) : null,
        };
    }

    private static string NoteOf(JsonElement json) =>
        json.Field("text") is { ValueKind: JsonValueKind.String } value
        && value.GetString() is { Length: <= Override.LongestNote } text
            ? text
            : throw new FormatException($"\"text\" must be text of at most {Override.LongestNote} characters.");
}
