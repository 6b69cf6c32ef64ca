namespace BikeDispatch.Messages;

internal static class AckJson
{
    public static byte[] ToBytes(Ack ack) =>
        Payload.Of(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("id", ack.Id);
            writer.WriteString("status", WireName<AckStatus>.Of(ack.Status));
            if (ack.Reason is not null)
                writer.WriteString("reason", ack.Reason);
            writer.WriteStartObject("plans");
            foreach (var (van, version) in ack.Plans)
                writer.WriteNumber(van, version);
            writer.WriteEndObject();
            writer.WriteEndObject();
        });

    /// <returns>Null if the payload is no ack.</returns>
    public static Ack? Read(ReadOnlyMemory<byte> payload)
    {
        try
        {
            using var document = Payload.Parse(payload);
            var json = document.RootElement;
            var plans = new Dictionary<string, long>();
            foreach (var plan in json.Field("plans").EnumerateObject())
                plans[plan.Name] = plan.Value.GetInt64();
            return new Ack(
                json.Has("id") ? json.Id("id") : null,
                json.Choice<AckStatus>("status"),
                plans,
                json.Has("reason") ? json.Field("reason").GetString() : null
            );
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            return null;
        }
    }
}
