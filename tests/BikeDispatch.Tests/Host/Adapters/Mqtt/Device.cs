using System.Collections.Concurrent;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using MQTTnet;
using static MQTTnet.Protocol.MqttQualityOfServiceLevel;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

/// <summary>An MQTT client that reports the broker's answers. Its topics leave out the prefix.</summary>
internal sealed class Device : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();

    public MqttClientConnectResultCode Admitted { get; private set; }

    public bool IsConnected => client.IsConnected;

    public ConcurrentQueue<string> Heard { get; } = [];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task<Device> ConnectAsync(MqttAddress broker, Action<MqttClientOptions>? change = null)
    {
        var device = new Device();
        var options = broker.ClientOptions("test");
        change?.Invoke(options);
        device.client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            device.Heard.Enqueue($"{message.Topic[Topics.DefaultPrefix.Length..]} {message.ConvertPayloadToString()}");
            return Task.CompletedTask;
        };
        device.Admitted = (await device.client.ConnectAsync(options, Token)).ResultCode;
        return device;
    }

    public static async Task<MqttClientConnectResultCode> TryAsync(
        MqttAddress broker,
        Action<MqttClientOptions>? change = null
    )
    {
        using var device = await ConnectAsync(broker, change);
        return device.Admitted;
    }

    public Task<MqttClientPublishResult> PublishAsync(string topic, byte[] payload) =>
        client.PublishBinaryAsync(Topics.DefaultPrefix + topic, payload, AtLeastOnce, retain: false, Token);

    public Task PublishAsync(Message message) =>
        PublishAsync(new Topics("").Of(message), MessageJson.ToBytes(message, NodaTime.DateTimeZone.Utc));

    public async Task<bool> SubscribeAsync(string filter)
    {
        var answer = await client.SubscribeAsync(Topics.DefaultPrefix + filter, AtLeastOnce, Token);
        return answer.Items.Single().ResultCode <= MqttClientSubscribeResultCode.GrantedQoS2;
    }

    public bool HasHeard(string text) => Heard.Any(line => line.Contains(text, StringComparison.Ordinal));

    public Task HearAsync(string text) => Eventually.TrueAsync(() => HasHeard(text));

    public void Dispose() => client.Dispose();
}
