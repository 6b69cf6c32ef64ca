using System.Buffers;

namespace BikeDispatch.Benchmarks;

/// <summary>Sends messages as fast as a bounded window of unacked ones allows, and counts those applied.</summary>
internal sealed class Pump(string idPrefix) : IDisposable
{
    private const int Window = 800;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly SemaphoreSlim window = new(Window);
    private readonly Topics topics = new();
    private long sent;
    private long applied;

    public long Applied => Interlocked.Read(ref applied);

    public Task ConnectAsync(ChildService service)
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            if (
                AckJson.Read(received.ApplicationMessage.Payload.ToArray()) is { Id: { } id } ack
                && id.StartsWith(idPrefix, StringComparison.Ordinal)
            )
            {
                Interlocked.Add(ref applied, ack.Status == AckStatus.Applied ? 1 : 0);
                window.Release();
            }
            return Task.CompletedTask;
        };
        return client.JoinAsync(
            new MqttAddress("127.0.0.1", service.BrokerPort).ClientOptions("bench"),
            [topics.Acks],
            CancellationToken.None
        );
    }

    public async Task SendAsync(Message message)
    {
        await TakePlaceAsync();
        message = message with { Id = $"{idPrefix}{++sent}" };
        _ = client.PublishAsync(
            topics.Of(message),
            MessageJson.ToBytes(message, DateTimeZone.Utc),
            retain: false,
            CancellationToken.None
        );
    }

    /// <summary>Waits for every ack, and insists that all were applied.</summary>
    public async Task DrainAsync()
    {
        for (var i = 0; i < Window; i++)
            await TakePlaceAsync();
        window.Release(Window);
        if (Applied != sent)
            throw new InvalidOperationException($"Only {Applied} of {sent} messages were applied.");
    }

    public void Dispose()
    {
        client.Dispose();
        window.Dispose();
    }

    private async Task TakePlaceAsync()
    {
        if (!await window.WaitAsync(Patience))
            throw new TimeoutException("The service stopped acking.");
    }
}
