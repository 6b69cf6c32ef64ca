using System.Buffers;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using MQTTnet;
using NodaTime;

namespace BikeDispatch.Benchmarks;

/// <summary>Sends messages as fast as a limit on unacked ones allows, and counts those applied.</summary>
/// <param name="idPrefix">Tells this sender's acks from those of other senders.</param>
internal sealed class BulkSender(string idPrefix) : IDisposable
{
    private const int MostUnacked = 800;

    private static readonly TimeSpan AckTimeout = TimeSpan.FromMinutes(1);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly SemaphoreSlim freeSlots = new(MostUnacked);
    private readonly Topics topics = new();
    private long sent;
    private long applied;

    public long Applied => Interlocked.Read(ref applied);

    public Task ConnectAsync(ChildService service)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            OnAck(AckJson.Read(received.ApplicationMessage.Payload.ToArray()));
            return Task.CompletedTask;
        };
        var options = new MqttAddress("127.0.0.1", service.BrokerPort).ClientOptions("bench");
        return client.JoinAsync(options, [topics.Acks], CancellationToken.None);
    }

    /// <summary>Gives the message a new id, and does not wait for its ack.</summary>
    public async Task SendAsync(Message message)
    {
        await TakeSlotAsync();
        sent++;
        var payload = MessageJson.ToBytes(message with { Id = $"{idPrefix}{sent}" }, DateTimeZone.Utc);
        _ = client.PublishAsync(topics.Of(message), payload, retain: false, CancellationToken.None);
    }

    /// <summary>Throws unless every message so far was applied.</summary>
    public async Task WaitForAllAcksAsync()
    {
        for (var slot = 0; slot < MostUnacked; slot++)
            await TakeSlotAsync();
        freeSlots.Release(MostUnacked);
        if (Applied != sent)
            throw new InvalidOperationException($"Only {Applied} of {sent} messages were applied.");
    }

    public void Dispose()
    {
        client.Dispose();
        freeSlots.Dispose();
    }

    private void OnAck(Ack? ack)
    {
        if (ack?.Id is null || !ack.Id.StartsWith(idPrefix, StringComparison.Ordinal))
            return;
        if (ack.Status == AckStatus.Applied)
            Interlocked.Increment(ref applied);
        freeSlots.Release();
    }

    private async Task TakeSlotAsync()
    {
        if (!await freeSlots.WaitAsync(AckTimeout))
            throw new TimeoutException("The service stopped acking.");
    }
}
