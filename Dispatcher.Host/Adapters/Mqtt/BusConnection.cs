using System.Buffers;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MQTTnet;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>The service's MQTT client. It feeds the inbox, and connects again for ever.</summary>
internal sealed class BusConnection(MqttAddress broker, Inbox inbox, ServiceOptions options) : IDisposable
{
    private const int LongestTopic = 4096;
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfterRefusal = TimeSpan.FromSeconds(5);

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource firstJoined = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile bool joined;

    public bool Subscribed => joined && client.IsConnected;

    public Task FirstSubscribed => firstJoined.Task;

    /// <param name="onConnected">Runs at each connect, and tells whether it got through.</param>
    public async Task RunAsync(Func<CancellationToken, Task<bool>> onConnected, CancellationToken stopping)
    {
        var lost = new Signal();
        client.ApplicationMessageReceivedAsync += received => ReceiveAsync(received.ApplicationMessage, stopping);
        client.DisconnectedAsync += _ =>
        {
            joined = false;
            lost.Raise();
            return Task.CompletedTask;
        };
        var clientOptions = broker.ClientOptions("service");
        string? mend = null;
        for (var warned = false; ; await Task.Delay(mend is null ? RetryAfter : RetryAfterRefusal, stopping))
        {
            var trouble = "The connection was lost.";
            var mendBefore = mend;
            try
            {
                await client.JoinAsync(clientOptions, options.Topics.Inbound, stopping);
                options.Health.Report("broker", mend = null);
                if (joined = await onConnected(stopping))
                {
                    if (warned)
                        options.Logger.Warn($"The broker at {broker} answers now.");
                    warned = false;
                    firstJoined.TrySetResult();
                }
                while (Subscribed)
                    await lost.WaitAsync(stopping);
            }
            catch (Exception error) when (MqttClients.IsOutage(error))
            {
                options.Health.Report("broker", mend = MqttClients.Misconfiguration(error));
                trouble = mend ?? $"{error.GetBaseException().Message.TrimEnd('.')}.";
            }
            stopping.ThrowIfCancellationRequested();
            if (!warned || (mend is not null && mend != mendBefore))
                options.Logger.Warn($"The broker at {broker} is out of reach. {trouble} Trying until it answers.");
            warned = true;
        }
    }

    /// <returns>Whether the broker took them all.</returns>
    public async Task<bool> TryPublishAsync(
        IEnumerable<(string Topic, byte[] Payload)> messages,
        bool retain,
        CancellationToken cancellation
    )
    {
        try
        {
            await Task.WhenAll(
                messages.Select(message => client.PublishAsync(message.Topic, message.Payload, retain, cancellation))
            );
            return true;
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            return false;
        }
    }

    public void Dispose() => client.Dispose();

    private async Task ReceiveAsync(MqttApplicationMessage message, CancellationToken stopping)
    {
        // A retained count is still the best that is known. A retained event or reset belongs to some earlier run.
        if (message.Retain && options.Topics.Parse(message.Topic).Kind != TopicKind.Status)
            return;
        // Of an oversized message, keep just enough for it to be rejected and inspected.
        var payload = message
            .Payload.Slice(0, Math.Min(message.Payload.Length, MessageJson.MaxPayloadBytes + 1))
            .ToArray();
        var topic = message.Topic[options.Topics.Prefix.Length..];
        await inbox.PostAsync(
            new Delivery(topic[..Math.Min(topic.Length, LongestTopic)], payload, options.WallTime()),
            stopping
        );
    }
}
