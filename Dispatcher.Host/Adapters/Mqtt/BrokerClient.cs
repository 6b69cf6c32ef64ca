using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// A client's connection to the broker. The user's name is put in front of the client id, so that only the same user
/// can take the connection over. It also adds two parts of MQTT 5: the assigned client id, and Receive Maximum.
/// </summary>
internal sealed class BrokerClient(MqttChannelAdapter inner) : IMqttChannelAdapter
{
    private string? assignedId;
    private SendQuota? quota;

    /// <summary>Where the client wants its last will to be published, if it has one.</summary>
    public string? WillTopic { get; private set; }

    public long BytesReceived => inner.BytesReceived;

    public long BytesSent => inner.BytesSent;

    public X509Certificate2 ClientCertificate => inner.ClientCertificate;

    public EndPoint LocalEndPoint => inner.LocalEndPoint;

    public EndPoint RemoteEndPoint => inner.RemoteEndPoint;

    public bool IsSecureConnection => inner.IsSecureConnection;

    public MqttPacketFormatterAdapter PacketFormatterAdapter => inner.PacketFormatterAdapter;

    public async Task<MqttPacket> ReceivePacketAsync(CancellationToken cancellationToken)
    {
        var packet = await inner.ReceivePacketAsync(cancellationToken);
        if (packet is MqttConnectPacket connect)
        {
            assignedId = string.IsNullOrEmpty(connect.ClientId) ? $"{Guid.NewGuid():N}" : null;
            connect.ClientId = $"{Uri.EscapeDataString(connect.Username ?? "")}/{assignedId ?? connect.ClientId}";
            WillTopic = connect.WillFlag ? connect.WillTopic : null;
            if (connect.ReceiveMaximum > 0)
                quota ??= new SendQuota(inner, connect.ReceiveMaximum);
        }
        if (quota is not null)
            await quota.OnReceivedAsync(packet, cancellationToken);
        return packet;
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken)
    {
        if (packet is MqttConnAckPacket { ReasonCode: MqttConnectReasonCode.Success } accepted)
            accepted.AssignedClientIdentifier = assignedId;
        if (
            quota is not null
            && packet is MqttPublishPacket { QualityOfServiceLevel: > MqttQualityOfServiceLevel.AtMostOnce } message
        )
        {
            return quota.SendAsync(message, cancellationToken);
        }
        return inner.SendPacketAsync(packet, cancellationToken);
    }

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => inner.ResetStatistics();

    public void Dispose()
    {
        inner.Dispose();
        quota?.Dispose();
    }
}
