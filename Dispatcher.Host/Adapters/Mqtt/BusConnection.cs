using System.Buffers;
using System.Security.Authentication;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MQTTnet;
using MQTTnet.Protocol;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// The service's MQTT client. Every message that the service hears comes in at <see cref="OnReceived"/>, and goes to
/// the running city's inbox. If the connection is lost, it connects again for ever.
/// </summary>
internal sealed class BusConnection(
    IBroker broker,
    RunningCity city,
    BusOptions options,
    TimeProvider time,
    IHostApplicationLifetime lifetime,
    ILogger<BusConnection> log
) : BackgroundService
{
    private const int LongestTopic = 4096;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryAfterRefusal = TimeSpan.FromSeconds(5);

    // Its extension methods are in Simulator.Feed/Links/MqttClients.cs, which the simulator shares.
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly TaskCompletionSource firstSubscribed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly WakeUpSignal disconnected = new();
    private volatile bool isJoined;
    private volatile string? misconfiguration;
    private volatile string? refusal;
    private bool hasWarned;

    /// <summary>Runs at each connect, to publish what must be retained. It tells whether that got through.</summary>
    public Func<CancellationToken, Task<bool>> OnConnected { get; set; } = _ => Task.FromResult(true);

    public bool IsSubscribed => isJoined && client.IsConnected;

    public Task FirstSubscribed => firstSubscribed.Task;

    /// <summary>What to fix, if waiting will not bring the broker back. It names no address or secret.</summary>
    public string? Misconfiguration => misconfiguration;

    /// <summary>What to fix, if the broker answers and refuses the sign-in or a subscription.</summary>
    public string? Refusal => refusal;

    /// <summary>Null with the service's own broker, which denies the service nothing.</summary>
    public RoundTrips? RoundTrips { get; } = broker is ExternalBroker ? new RoundTrips(options.Topics, time) : null;

    /// <summary>Subscribing again brings the retained card. That tests the right to read, unseen by others.</summary>
    public async Task AskForCardAsync(CancellationToken cancellation)
    {
        if (RoundTrips is null)
            return;
        RoundTrips.OnAskingForCard();
        try
        {
            await SubscribeToCardAsync(cancellation);
            RoundTrips.OnTaken(options.Topics.Service);
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            RoundTrips.OnNotTaken(options.Topics.Service);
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
                messages.Select(message => PublishAsync(message.Topic, message.Payload, retain, cancellation))
            );
            return true;
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            return false;
        }
    }

    public override void Dispose()
    {
        client.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // A service that fails to start, such as a second one on the same port, must not touch the bus.
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        using (lifetime.ApplicationStarted.Register(started.SetResult))
            await started.Task.WaitAsync(stoppingToken);

        client.ApplicationMessageReceivedAsync += OnReceived;
        client.DisconnectedAsync += OnDisconnected;
        var clientOptions = broker.Address.ClientOptions(role: "service");
        while (true)
        {
            var knownBefore = misconfiguration;
            var cause = await ListenUntilLostAsync(clientOptions, stoppingToken);
            stoppingToken.ThrowIfCancellationRequested();

            var hasNewAdvice = misconfiguration is not null && misconfiguration != knownBefore;
            if (!hasWarned || hasNewAdvice)
                log.Warn($"The broker at {broker.Address} is out of reach. {cause} Trying until it answers.");
            hasWarned = true;
            await Task.Delay(misconfiguration is null ? RetryAfter : RetryAfterRefusal, stoppingToken);
        }
    }

    private async Task PublishAsync(string topic, byte[] payload, bool retain, CancellationToken cancellation)
    {
        RoundTrips?.OnSending(topic, payload);
        try
        {
            await client.PublishAsync(topic, payload, retain, cancellation);
            RoundTrips?.OnTaken(topic);
        }
        catch
        {
            RoundTrips?.OnNotTaken(topic);
            throw;
        }
    }

    /// <summary>A refusal is not an error here. The card then never returns, and dispatch goes on.</summary>
    private Task<MqttClientSubscribeResult> SubscribeToCardAsync(CancellationToken cancellation) =>
        client.SubscribeAsync(options.Topics.Service, MqttQualityOfServiceLevel.AtLeastOnce, cancellation);

    private static bool IsProbe(ReadOnlySequence<byte> payload) =>
        payload.Length == RoundTrips.ProbePayload.Length && payload.ToArray().SequenceEqual(RoundTrips.ProbePayload);

    private Task OnReceived(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        var isProbe = IsProbe(message.Payload);
        RoundTrips?.OnHeard(message.Topic, message.Retain, isProbe);
        if (message.Topic == options.Topics.Service || isProbe)
            return Task.CompletedTask;

        // A retained count is still the best that is known. A retained event or reset belongs to some earlier run.
        if (message.Retain && options.Topics.Parse(message.Topic).Kind != TopicKind.Status)
            return Task.CompletedTask;

        // Of an oversized message, keep just enough for it to be rejected and inspected.
        var payload = message.Payload.Slice(0, Math.Min(message.Payload.Length, MessageJson.MaxPayloadBytes + 1));
        var topic = message.Topic[options.Topics.Prefix.Length..];
        city.Post(new Delivery(topic[..Math.Min(topic.Length, LongestTopic)], payload.ToArray(), time.GetInstant()));
        return Task.CompletedTask;
    }

    private Task OnDisconnected(MqttClientDisconnectedEventArgs disconnection)
    {
        isJoined = false;
        disconnected.Raise();
        return Task.CompletedTask;
    }

    /// <returns>Why the connection ended, or could not be made.</returns>
    private async Task<string> ListenUntilLostAsync(MqttClientOptions clientOptions, CancellationToken stopping)
    {
        try
        {
            await client.JoinAsync(clientOptions, options.Topics.Inbound, stopping);
            misconfiguration = null;
            refusal = null;
            if (RoundTrips is not null)
            {
                RoundTrips.OnConnected();
                await SubscribeToCardAsync(stopping);
            }
            isJoined = await OnConnected(stopping);
            if (isJoined)
            {
                if (hasWarned)
                    log.Warn($"The broker at {broker.Address} answers now.");
                hasWarned = false;
                firstSubscribed.TrySetResult();
            }
            while (IsSubscribed)
                await disconnected.WaitAsync(stopping);
            return "The connection was lost.";
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            misconfiguration =
                error is SubscriptionRefusedException
                    ? $"{error.Message} In its ACL, let the service's user read and write every topic under the prefix."
                    : MqttClients.Misconfiguration(error);
            refusal = error is SubscriptionRefusedException or InvalidCredentialException ? misconfiguration : null;
            return misconfiguration ?? $"{error.GetBaseException().Message.TrimEnd('.')}.";
        }
    }
}
