using System.Net.Sockets;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using static MQTTnet.Protocol.MqttQualityOfServiceLevel;

namespace BikeDispatch.Feed.Links;

/// <summary>Where a broker listens.</summary>
internal sealed record MqttAddress(string Host, int Port)
{
    public const int DefaultPort = 1883;

    public static MqttAddress Parse(string text) =>
        Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : $"mqtt://{text}", UriKind.Absolute, out var uri)
            && uri is { Scheme: "mqtt" or "tcp", Host.Length: > 0, UserInfo: "", PathAndQuery: "" or "/", Port: not 0 }
            ? new MqttAddress(uri.Host, uri.Port < 0 ? DefaultPort : uri.Port)
            : throw new InputException(
                "--broker: this is not a broker's address. Write it as mqtt://HOST:PORT, such as mqtt://127.0.0.1:1883.");

    /// <summary>A clean session under a new name, on a socket that sends each packet at once.</summary>
    public MqttClientOptions ClientOptions(string role) => new MqttClientOptionsBuilder()
        .WithTcpServer(Host.Trim('[', ']'), Port)
        .WithClientId($"bikedispatch-{role}-{Guid.NewGuid():N}")
        .WithProtocolVersion(MqttProtocolVersion.V311)
        .WithTimeout(TimeSpan.FromSeconds(10))
        .WithoutPacketFragmentation()
        .Build();

    public override string ToString() => $"mqtt://{Host}:{Port}";
}

/// <summary>What the service and the feed both ask of an MQTT client. Everything goes at QoS 1.</summary>
internal static class MqttClients
{
    public static Task PublishAsync(this IMqttClient client, string topic, byte[] payload, bool retain, CancellationToken cancellation) =>
        client.PublishAsync(
            new MqttApplicationMessage { Topic = topic, PayloadSegment = payload, Retain = retain, QualityOfServiceLevel = AtLeastOnce },
            cancellation);

    public static async Task JoinAsync(
        this IMqttClient client, MqttClientOptions options, IEnumerable<string> filters, CancellationToken cancellation)
    {
        if (!client.IsConnected)
        {
            var connected = await client.ConnectAsync(options, cancellation);
            if (connected.ResultCode != MqttClientConnectResultCode.Success)
                throw new MqttCommunicationException($"The broker refused the connection: {connected.ResultCode}.");
        }
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var filter in filters)
            subscription.WithTopicFilter(filter, AtLeastOnce);
        var granted = await client.SubscribeAsync(subscription.Build(), cancellation);
        if (granted.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2) is { } refused)
            throw new MqttCommunicationException($"The broker refused the subscription to {refused.TopicFilter.Topic}.");
    }

    /// <summary>Whether an error means only that the broker is out of reach. MQTTnet reports that in many ways.</summary>
    public static bool IsOutage(Exception error) =>
        error is MqttCommunicationException or MqttProtocolViolationException or SocketException
            or IOException or OperationCanceledException or InvalidOperationException;
}
