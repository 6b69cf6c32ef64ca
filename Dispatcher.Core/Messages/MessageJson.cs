using System.Text.Json;
using NodaTime;

namespace BikeDispatch.Messages;

/// <summary>A message, or else the reason why the payload is none.</summary>
/// <param name="Id">Null only if the payload had no readable id.</param>
internal readonly record struct Reading(Message? Message, string? Id, string? Reason = null);

/// <summary>The payloads of inbound messages.</summary>
internal static class MessageJson
{
    public const int MaxPayloadBytes = 16 * 1024;
    public const int MaxIdLength = 200;
    public const int MaxCount = 1_000_000;

    public static byte[] ToBytes(Message message, DateTimeZone zone) =>
        Payload.Of(writer => Write(writer, message, zone));

    public static void Write(Utf8JsonWriter writer, Message message, DateTimeZone zone)
    {
        writer.WriteStartObject();
        writer.WriteString("id", message.Id);
        writer.WriteTime("at", message.At, zone);
        if (message.Seq is { } seq)
            writer.WriteNumber("seq", seq);
        switch (message)
        {
            case StationStatus status:
                writer.WriteNumber("bikes", status.Bikes);
                if (status.FreeStands is { } freeStands)
                    writer.WriteNumber("freeStands", freeStands);
                if (status.Cause is { } cause)
                    writer.WriteString("cause", WireName<StatusCause>.Of(cause));
                if (!status.InService)
                    writer.WriteBoolean("inService", false);
                WriteBroken(writer, status.Broken);
                break;
            case VanEvent vanEvent:
                writer.WriteString("type", WireName<VanEventType>.Of(vanEvent.Type));
                writer.WriteString("place", vanEvent.Place);
                writer.WriteNumber("load", vanEvent.Load);
                WriteBroken(writer, vanEvent.Broken);
                if (vanEvent.SkipReason is { } reason)
                    writer.WriteString("reason", WireName<SkipReason>.Of(reason));
                if (vanEvent.Undoes is not null)
                    writer.WriteString("undoes", vanEvent.Undoes);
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

    public static void WriteBroken(Utf8JsonWriter writer, int broken)
    {
        if (broken > 0)
            writer.WriteNumber("broken", broken);
    }

    public static int ReadBroken(JsonElement json) => json.Has("broken") ? Count(json, "broken") : 0;

    /// <summary>Never throws, whatever the payload holds.</summary>
    public static Reading Read(Topic topic, ReadOnlyMemory<byte> payload)
    {
        if (payload.Length > MaxPayloadBytes)
        {
            return new(
                null,
                null,
                $"The payload is larger than {MaxPayloadBytes} bytes. Leave out what is not needed."
            );
        }

        string? id = null;
        try
        {
            using var document = Payload.Parse(payload);
            id = document.RootElement.Id("id", MaxIdLength);
            return new(Read(topic, id, document.RootElement), id);
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            return new(
                null,
                id,
                error is FormatException ? error.Message : "The payload must be one JSON object, in UTF-8."
            );
        }
    }

    private static Message Read(Topic topic, string id, JsonElement json)
    {
        var at = json.Time("at");
        var seq = json.Has("seq") ? json.Whole("seq") : (long?)null;
        if (topic.Subject.Length > MaxIdLength)
            throw new FormatException($"The id in the topic must be at most {MaxIdLength} characters.");
        return topic.Kind switch
        {
            TopicKind.Status => new StationStatus(id, at, topic.Subject, Count(json, "bikes"))
            {
                FreeStands = json.Has("freeStands") ? Count(json, "freeStands") : null,
                Cause = json.Has("cause") ? json.Choice<StatusCause>("cause") : null,
                InService = !json.Has("inService") || json.Flag("inService"),
                Broken = ReadBroken(json),
                Seq = seq,
            },
            TopicKind.VanEvents => new VanEvent(
                id,
                at,
                topic.Subject,
                json.Choice<VanEventType>("type"),
                json.Id("place", MaxIdLength),
                Count(json, "load")
            )
            {
                Broken = ReadBroken(json),
                SkipReason =
                    json.Choice<VanEventType>("type") == VanEventType.Skipped
                        ? json.Choice<SkipReason>("reason")
                        : null,
                Undoes =
                    json.Choice<VanEventType>("type") == VanEventType.Undone ? json.Id("undoes", MaxIdLength) : null,
                Seq = seq,
            },
            TopicKind.Position => new VanPosition(
                id,
                at,
                topic.Subject,
                new(json.Degrees("lat", 90), json.Degrees("lon", 180))
            )
            {
                Seq = seq,
            },
            TopicKind.Overrides => OverrideJson.Read(id, at, json) with { Seq = seq },
            TopicKind.Clock => new ClockTick(id, at) { Seq = seq },
            TopicKind.Reset => new Reset(id, at) { Seq = seq },
            _ => throw new FormatException("The dispatcher takes no messages on this topic."),
        };
    }

    private static int Count(JsonElement json, string name) => (int)json.Whole(name, 0, MaxCount);
}
