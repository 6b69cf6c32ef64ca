using MQTTnet.Adapter;
using MQTTnet.Exceptions;
using MQTTnet.Packets;
using MQTTnet.Protocol;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Keeps to a client's Receive Maximum, which MQTTnet ignores: no more than that many messages are unconfirmed. The
/// rest wait here, so that pings and confirmations still pass.
/// </summary>
internal sealed class SendQuota(IMqttChannelAdapter client, int receiveMaximum) : IDisposable
{
    /// <summary>With more, two messages would have the same packet id.</summary>
    private const int MostOutstanding = ushort.MaxValue;

    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly Queue<MqttPublishPacket> waiting = [];
    private readonly HashSet<ushort> unconfirmed = [];

    /// <exception cref="MqttCommunicationException">Too many are waiting. This ends the connection.</exception>
    public Task SendAsync(MqttPublishPacket packet, CancellationToken cancellation) =>
        ChangeAndSendAsync(
            () =>
            {
                if (waiting.Count + unconfirmed.Count >= MostOutstanding)
                    throw new MqttCommunicationException("The client does not confirm its messages.");
                waiting.Enqueue(packet);
            },
            cancellation
        );

    public Task OnReceivedAsync(MqttPacket? packet, CancellationToken cancellation)
    {
        // At QoS 2, a PUBREC ends the exchange only if it refuses the message.
        var isLastAnswer =
            packet
            is MqttPubAckPacket
                or MqttPubCompPacket
                or MqttPubRecPacket { ReasonCode: >= MqttPubRecReasonCode.UnspecifiedError };
        if (!isLastAnswer || packet is not MqttPacketWithIdentifier answer)
            return Task.CompletedTask;
        return ChangeAndSendAsync(() => unconfirmed.Remove(answer.PacketIdentifier), cancellation);
    }

    public void Dispose() => oneAtATime.Dispose();

    private async Task ChangeAndSendAsync(Action change, CancellationToken cancellation)
    {
        await oneAtATime.WaitAsync(cancellation);
        try
        {
            change();
            while (unconfirmed.Count < receiveMaximum && waiting.TryDequeue(out var next))
            {
                unconfirmed.Add(next.PacketIdentifier);
                await client.SendPacketAsync(next, cancellation);
            }
        }
        finally
        {
            oneAtATime.Release();
        }
    }
}
