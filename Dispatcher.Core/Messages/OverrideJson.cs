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
        writer.WriteIfSet("van", order.Van);
        writer.WriteIfSet("place", order.Place);
        writer.WriteIfSet("weather", order.Weather);
        writer.WriteIfSet("text", order.Text);
        writer.WriteIfSet("bikes", (long?)order.Bikes);
        writer.WriteIfSet("priority", (long?)order.Priority);
        writer.WriteIfSet("from", order.From, zone);
        writer.WriteIfSet("to", order.To, zone);
        writer.WriteIfSet("until", order.Until, zone);
    }

    /// <summary>Reads just the fields that the type has, and insists on those that it needs.</summary>
    public static Override Read(string id, Instant at, JsonElement json)
    {
        var type = json.Choice<OverrideType>("type");
        var namesVan = type is SendNext or CancelNext or AddShift or EndShift or Note;
        var namesPlace = type is SendNext or CloseStation or OpenStation or SetPriority;
        return new Override(id, at, type)
        {
            Van = namesVan ? json.Id("van", Payload.MaxIdLength) : null,
            Place = namesPlace ? json.Id("place", Payload.MaxIdLength) : null,
            Bikes = type == SendNext && json.Has("bikes") ? json.SignedCount("bikes") : null,
            Priority = type == SetPriority ? (int)json.Whole("priority", least: 1, Override.HighestPriority) : null,
            From = type == AddShift ? json.Time("from") : null,
            To = type == AddShift ? json.Time("to") : null,
            Until = type == CloseStation && json.Has("until") ? json.Time("until") : null,
            Weather = type == SetWeather ? json.Choice<Weather>("weather") : null,
            Text = type == Note ? ReadNote(json) : null,
        };
    }

    private static string ReadNote(JsonElement json)
    {
        var value = json.Field("text");
        if (value.ValueKind == JsonValueKind.String && value.GetString() is { Length: <= Override.LongestNote } text)
            return text;
        throw new FormatException($"\"text\" must be text of at most {Override.LongestNote} characters.");
    }
}
