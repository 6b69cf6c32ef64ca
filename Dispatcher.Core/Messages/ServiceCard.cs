namespace BikeDispatch.Messages;

/// <summary>
/// What a service says of itself at each connect, so that a replay can name the policy that it measured.
/// </summary>
internal sealed record ServiceCard(string City, string Policy)
{
    /// <returns>Null if the payload is no card.</returns>
    public static ServiceCard? Read(ReadOnlyMemory<byte> payload)
    {
        try
        {
            using var document = Payload.Parse(payload);
            return new ServiceCard(document.RootElement.Id("city"), document.RootElement.Id("policy"));
        }
        catch (Exception error) when (Payload.IsFault(error))
        {
            return null;
        }
    }

    public byte[] ToBytes() =>
        Payload.Of(writer =>
        {
            writer.WriteStartObject();
            writer.WriteString("city", City);
            writer.WriteString("policy", Policy);
            writer.WriteEndObject();
        });
}
