using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Bus;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Live;

/// <param name="Event">The payload of a van's event. It needs no <c>at</c>.</param>
internal sealed record SendVanEvent(string Van, JsonObject Event) : IRequest<Ack>;

/// <summary>Puts a driver's taps on the bus, where every subscriber sees them, and waits for their acks.</summary>
internal sealed class DriverCommands(BusConnection bus, DurableDispatcher dispatcher, ServiceOptions options)
    : IRequestHandler<SendVanEvent, Ack>, INotificationHandler<Committed>
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<TaskCompletionSource<Ack>, string> waiting = new();

    /// <exception cref="TimeoutException">No ack came. The event may be sent again under the same id.</exception>
    public async Task<Ack> Handle(SendVanEvent request, CancellationToken cancellationToken)
    {
        var payload = WithTime(request.Event);
        var (message, id, reason) = MessageJson.Read(new Topic(TopicKind.VanEvents, request.Van), payload);
        if (!options.City.TryFindVan(request.Van, out _))
            return Outcome.Rejected("This van is unknown. Choose one from /api/city.").ToAck(id, options.City);
        if (message is null)
            return Outcome.Rejected(reason!).ToAck(id, options.City);

        var ack = new TaskCompletionSource<Ack>(TaskCreationOptions.RunContinuationsAsynchronously);
        waiting[ack] = message.Id;
        try
        {
            if (!await bus.TryPublishAsync([(options.Topics.Of(message), payload)], retain: false, cancellationToken))
                throw new TimeoutException("The broker is out of reach.");
            return await ack.Task.WaitAsync(Patience, options.Time, cancellationToken);
        }
        finally
        {
            waiting.TryRemove(ack, out _);
        }
    }

    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        foreach (var (waiter, id) in waiting)
        {
            if (notification.Acks.FirstOrDefault(ack => ack.Id == id) is { } answer)
                waiter.TrySetResult(answer);
        }
        return Task.CompletedTask;
    }

    /// <summary>A phone knows nothing of simulated time.</summary>
    private byte[] WithTime(JsonObject payload)
    {
        var simulated = options.Clock == ClockSource.Events;
        if (simulated || payload["at"] is null)
        {
            var now = (simulated ? dispatcher.Latest.Now?.ToInstant() : null) ?? options.WallTime();
            payload["at"] = now.InZone(options.City.Calendar.Zone).ToDateTimeOffset();
        }
        return JsonSerializer.SerializeToUtf8Bytes(payload);
    }
}
