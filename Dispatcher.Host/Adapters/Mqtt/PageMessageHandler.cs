using System.Text.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>A driver's tap or position, or an order from the console.</summary>
/// <param name="Payload">It needs no <c>at</c>.</param>
internal sealed record SendPageMessage(Topic Topic, JsonObject Payload) : IRequest<Ack>;

/// <summary>Checks what a page sends, puts it on the bus, and waits for its ack.</summary>
internal sealed class PageMessageHandler(
    AckedSender sender,
    RunningCity city,
    DispatchOptions options,
    TimeProvider time
) : IRequestHandler<SendPageMessage, Ack>
{
    /// <exception cref="TimeoutException">No ack came. The message may be sent again under the same id.</exception>
    public async Task<Ack> Handle(SendPageMessage request, CancellationToken cancellationToken)
    {
        var snapshot = city.Latest;
        var payload = WithTime(request.Payload, snapshot);
        var (message, id, whyUnreadable) = MessageJson.Read(request.Topic, payload);
        if (request.Topic.Kind != TopicKind.Overrides && !snapshot.City.TryFindVan(request.Topic.Subject, out _))
            return Outcome.Rejected("This van is unknown. Choose one from /api/city.").ToAck(id, snapshot.City);
        if (message is null)
            return Outcome.Rejected(whyUnreadable!).ToAck(id, snapshot.City);
        return await sender.SendAsync(message, payload, cancellationToken);
    }

    /// <summary>A phone knows nothing of simulated time, so under it the phone's own is replaced.</summary>
    private byte[] WithTime(JsonObject payload, Snapshot snapshot)
    {
        var isSimulated = options.Clock == ClockSource.Events;
        if (isSimulated || payload["at"] is null)
        {
            var simulatedTime = isSimulated ? snapshot.Now?.ToInstant() : null;
            var now = simulatedTime ?? time.GetInstant();
            payload["at"] = now.InZone(snapshot.City.Calendar.Zone).ToDateTimeOffset();
        }
        return JsonSerializer.SerializeToUtf8Bytes(payload);
    }
}
