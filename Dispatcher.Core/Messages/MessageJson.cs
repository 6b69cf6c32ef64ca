using System.Text.Json;
using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Messages;

/// <summary>A message, or else the reason why the payload is none.</summary>
/// <param name="Id">Null only if the payload had no readable id.</param>
internal readonly record struct ParsedMessage(Message? Message, string? Id, string? Reason = null);

/// <summary>The payloads of inbound messages.</summary>
internal static class MessageJson
{
    public const int MaxPayloadBytes = 16 * 1024;

    public static byte[] ToBytes(Message message, DateTimeZone zone) =>
        Payload.Of(writer => Write(writer, message, zone));

    public static void Write(Utf8JsonWriter writer, Message message, DateTimeZone zone)
    {
        writer.WriteStartObject();
        writer.WriteString("id", message.Id);
        writer.WriteTime("at", message.At, zone);
        writer.WriteIfSet("seq", message.Seq);
        switch (message)
        {
            case StationStatus status:
                WriteStatus(writer, status);
                break;
            case VanEvent vanEvent:
                WriteVanEvent(writer, vanEvent, zone);
                break;
            case VanPosition position:
                writer.WriteNumber("lat", position.Position.Lat);
                writer.WriteNumber("lon", position.Position.Lon);
                break;
            case Override order:
                OverrideJson.Write(writer, order, zone);
                break;
        }
        writer.WriteEndObject();
    }

    /// <summary>Never throws, whatever the payload holds.</summary>
    public static ParsedMessage Read(Topic topic, ReadOnlyMemory<byte> payload)
    {
        if (payload.Length > MaxPayloadBytes)
        {
            var reason = $"The payload is larger than {MaxPayloadBytes} bytes. Leave out what is not needed.";
            return new ParsedMessage(Message: null, Id: null, reason);
        }

        string? id = null;
        try
        {
            using var document = Payload.Parse(payload);
            id = document.RootElement.Id("id", Payload.MaxIdLength);
            return new ParsedMessage(Read(topic, id, document.RootElement), id);
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            var reason = error is FormatException ? error.Message : "The payload must be one JSON object, in UTF-8.";
            return new ParsedMessage(Message: null, id, reason);
        }
    }

    private static void WriteStatus(Utf8JsonWriter writer, StationStatus status)
    {
        writer.WriteNumber("bikes", status.Bikes);
        writer.WriteIfSet("freeStands", status.FreeStands);
        writer.WriteIfSet("cause", status.Cause);
        if (!status.InService)
            writer.WriteBoolean("inService", false);
        if (status.VansMayWork)
            writer.WriteBoolean("vansMayWork", true);
        if (status.HasValet)
            writer.WriteBoolean("valet", true);
        writer.WriteUnlessZero("broken", status.Broken);
    }

    private static void WriteVanEvent(Utf8JsonWriter writer, VanEvent vanEvent, DateTimeZone zone)
    {
        writer.WriteString("type", WireName<VanEventType>.Of(vanEvent.Type));
        writer.WriteString("place", vanEvent.Place);
        writer.WriteNumber("load", vanEvent.Cargo.Bikes);
        writer.WriteUnlessZero("broken", vanEvent.Cargo.Broken);
        writer.WriteIfSet("reason", vanEvent.SkipReason);
        writer.WriteIfSet("undoes", vanEvent.Undoes);
        writer.WriteUnlessZero("kept", vanEvent.Kept);
        writer.WriteIfSet("until", vanEvent.Until, zone);
    }

    private static Message Read(Topic topic, string id, JsonElement json)
    {
        var at = json.Time("at");
        long? seq = json.Has("seq") ? json.Whole("seq") : null;
        if (topic.Subject.Length > Payload.MaxIdLength)
            throw new FormatException($"The id in the topic must be at most {Payload.MaxIdLength} characters.");

        Message message = topic.Kind switch
        {
            TopicKind.Status => ReadStatus(id, at, topic.Subject, json),
            TopicKind.VanEvents => ReadVanEvent(id, at, topic.Subject, json),
            TopicKind.Position => new VanPosition(id, at, topic.Subject, ReadPosition(json)),
            TopicKind.Overrides => OverrideJson.Read(id, at, json),
            TopicKind.Clock => new ClockTick(id, at),
            TopicKind.Reset => new Reset(id, at),
            _ => throw new FormatException("The dispatcher takes no messages on this topic."),
        };
        return seq is null ? message : message with { Seq = seq };
    }

    private static StationStatus ReadStatus(string id, Instant at, string station, JsonElement json) =>
        new(id, at, station, json.Count("bikes"))
        {
            FreeStands = json.Has("freeStands") ? json.Count("freeStands") : null,
            Cause = json.Has("cause") ? json.Choice<StatusCause>("cause") : null,
            InService = !json.Has("inService") || json.Flag("inService"),
            VansMayWork = json.Has("vansMayWork") && json.Flag("vansMayWork"),
            HasValet = json.Has("valet") && json.Flag("valet"),
            Broken = json.CountOrZero("broken"),
        };

    private static VanEvent ReadVanEvent(string id, Instant at, string van, JsonElement json)
    {
        var type = json.Choice<VanEventType>("type");
        var place = json.Id("place", Payload.MaxIdLength);
        var cargo = new Cargo(json.Count("load"), json.CountOrZero("broken"));
        return new VanEvent(id, at, van, type, place, cargo)
        {
            SkipReason = type == VanEventType.Skipped ? json.Choice<SkipReason>("reason") : null,
            Undoes = type == VanEventType.Undone ? json.Id("undoes", Payload.MaxIdLength) : null,
            Kept = type == VanEventType.ShiftEnded ? json.CountOrZero("kept") : 0,
            Until = type == VanEventType.ShiftStarted && json.Has("until") ? json.Time("until") : null,
        };
    }

    private static Position ReadPosition(JsonElement json) =>
        new(json.Degrees("lat", most: 90), json.Degrees("lon", most: 180));
}
