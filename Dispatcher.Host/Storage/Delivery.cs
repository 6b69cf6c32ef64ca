using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>A message as it came in, not yet parsed. This is what the inbox queues and the journal stores.</summary>
/// <param name="Topic">Without the prefix, which may change from one run to the next.</param>
internal sealed record Delivery(string Topic, byte[] Payload, Instant ReceivedAt)
{
    private static readonly Topics Unprefixed = new(prefix: "");

    public static Delivery Of(Message message, DateTimeZone zone) =>
        new(Unprefixed.Of(message), MessageJson.ToBytes(message, zone), message.At);

    public ParsedMessage Parse() => MessageJson.Read(Unprefixed.Parse(Topic), Payload);
}
