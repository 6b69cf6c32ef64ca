using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <param name="Payload">It needs no <c>at</c>.</param>
internal sealed record SendMessage(Topic Topic, JsonObject Payload) : IRequest<Ack>;

/// <summary>Puts what drivers and dispatchers do on the bus, where every subscriber sees them, and waits for the acks.</summary>
internal sealed class PageMessages(BusConnection bus, DurableDispatcher dispatcher, ServiceOptions options)
    : IRequestHandler<SendMessage, Ack>,
        INotificationHandler<Committed>
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<TaskCompletionSource<Ack>, string> waiting = new();

    /// <exception cref="TimeoutException">No ack came. The message may be sent again under the same id.</exception>
    public async Task<Ack> Handle(SendMessage request, CancellationToken cancellationToken)
    {
        var payload = WithTime(request.Payload);
        var (message, id, reason) = MessageJson.Read(request.Topic, payload);
        if (request.Topic.Kind != TopicKind.Overrides && !options.City.TryFindVan(request.Topic.Subject, out _))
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
