using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet;
using MQTTnet.Exceptions;
using static MQTTnet.Protocol.MqttQualityOfServiceLevel;

namespace BikeDispatch.Feed.Links;

/// <summary>What the service and the simulator both ask of an MQTT client. Everything goes at QoS 1.</summary>
internal static class MqttClients
{
    public static Task PublishAsync(
        this IMqttClient client,
        string topic,
        byte[] payload,
        bool retain,
        CancellationToken cancellation
    ) =>
        client.PublishAsync(
            new MqttApplicationMessage
            {
                Topic = topic,
                PayloadSegment = payload,
                Retain = retain,
                QualityOfServiceLevel = AtLeastOnce,
            },
            cancellation
        );

    /// <summary>Connects, unless the client is connected already, and subscribes.</summary>
    public static async Task JoinAsync(
        this IMqttClient client,
        MqttClientOptions options,
        IEnumerable<string> filters,
        CancellationToken cancellation
    )
    {
        if (!client.IsConnected)
            await ConnectOrThrowAsync(client, options, cancellation);
        await SubscribeOrThrowAsync(client, filters, cancellation);
    }

    /// <summary>What to fix, if the error is one that waiting will not cure. It names no address or secret.</summary>
    public static string? Misconfiguration(Exception? error) =>
        error switch
        {
            null => null,
            InvalidCredentialException => "The broker refused the sign-in. Check --broker-user and its password.",
            AuthenticationException =>
                "The broker's certificate is not trusted, has expired or is for another host, or that port has no TLS. "
                    + "Check --broker, and name a private authority with --broker-ca.",
            _ => Misconfiguration(error.InnerException),
        };

    /// <summary>Whether the broker is merely out of reach. MQTTnet reports that in many ways.</summary>
    public static bool IsOutage(Exception error) =>
        error
            is MqttCommunicationException
                or MqttProtocolViolationException
                or SocketException
                or AuthenticationException
                or IOException
                or OperationCanceledException
                or InvalidOperationException;

    private static async Task ConnectOrThrowAsync(
        IMqttClient client,
        MqttClientOptions options,
        CancellationToken cancellation
    )
    {
        var answer = await client.ConnectAsync(options, cancellation);
        var code = answer.ResultCode;
        if (code is MqttClientConnectResultCode.BadUserNameOrPassword or MqttClientConnectResultCode.NotAuthorized)
            throw new InvalidCredentialException();
        if (code != MqttClientConnectResultCode.Success)
            throw new MqttCommunicationException($"The broker refused the connection: {code}.");
    }

    private static async Task SubscribeOrThrowAsync(
        IMqttClient client,
        IEnumerable<string> filters,
        CancellationToken cancellation
    )
    {
        var subscription = new MqttClientSubscribeOptionsBuilder();
        foreach (var filter in filters)
            subscription.WithTopicFilter(filter, AtLeastOnce);
        var answer = await client.SubscribeAsync(subscription.Build(), cancellation);
        // Every code above the three that grant a QoS is a refusal.
        var refused = answer.Items.FirstOrDefault(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2);
        if (refused is not null)
            throw new SubscriptionRefusedException(refused.TopicFilter.Topic);
    }
}
