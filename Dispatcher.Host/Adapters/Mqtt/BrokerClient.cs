using System.Net;
using System.Security.Cryptography.X509Certificates;
using MQTTnet.Adapter;
using MQTTnet.Formatter;
using MQTTnet.Packets;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// A client's connection to the broker. The user's name is put in front of the client id, so that only the same user
/// can take the connection over.
/// </summary>
internal sealed class BrokerClient(MqttChannelAdapter inner) : IMqttChannelAdapter
{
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
            var id = string.IsNullOrEmpty(connect.ClientId) ? $"{Guid.NewGuid():N}" : connect.ClientId;
            connect.ClientId = $"{Uri.EscapeDataString(connect.Username ?? "")}/{id}";
            WillTopic = connect.WillFlag ? connect.WillTopic : null;
        }
        return packet;
    }

    public Task SendPacketAsync(MqttPacket packet, CancellationToken cancellationToken) =>
        inner.SendPacketAsync(packet, cancellationToken);

    public Task ConnectAsync(CancellationToken cancellationToken) => inner.ConnectAsync(cancellationToken);

    public Task DisconnectAsync(CancellationToken cancellationToken) => inner.DisconnectAsync(cancellationToken);

    public void ResetStatistics() => inner.ResetStatistics();

    public void Dispose() => inner.Dispose();
}
