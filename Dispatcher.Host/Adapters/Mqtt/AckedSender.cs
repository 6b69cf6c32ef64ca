using System.Collections.Concurrent;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// How the pages and the GBFS poller send messages. They go over the bus like anyone's, so that every subscriber sees
/// them. The sender then waits for the acks.
/// </summary>
internal sealed class AckedSender(BusConnection bus, RunningCity city, BusOptions options)
    : INotificationHandler<BatchCommitted>
{
    private const int Attempts = 5;

    private static readonly TimeSpan ResendAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan WaitForPerson = TimeSpan.FromSeconds(10);

    // One entry for each call that is under way. The value is not used.
    private readonly ConcurrentDictionary<UnackedMessages, bool> calls = new();

    /// <summary>Sends again under the same ids until they are acked.</summary>
    /// <returns>The acks, in the order of the messages.</returns>
    /// <exception cref="TimeoutException">Some were never acked.</exception>
    public async Task<List<Ack>> SendAsync(IEnumerable<Message> messages, CancellationToken cancellation)
    {
        var zone = city.Latest.City.Calendar.Zone;
        var outgoing = messages.Select(message => new OutgoingMessage(
            message.Id,
            options.Topics.Of(message),
            MessageJson.ToBytes(message, zone)
        ));
        await Task.WhenAny(bus.FirstSubscribed, Task.Delay(ResendAfter, cancellation));

        var acks = new List<Ack>();
        foreach (var window in outgoing.Chunk(UnackedMessages.Window))
            acks.AddRange(await SendWindowAsync(window, Attempts, ResendAfter, cancellation));
        return acks;
    }

    /// <summary>
    /// Sends a person's message, only once: a second copy could be applied after the first was shown as rejected.
    /// </summary>
    /// <exception cref="TimeoutException">No ack came.</exception>
    public async Task<Ack> SendAsync(Message message, byte[] payload, CancellationToken cancellation)
    {
        if (!bus.IsSubscribed)
            throw new TimeoutException("The broker is out of reach.");
        var acks = await SendWindowAsync(
            [new OutgoingMessage(message.Id, options.Topics.Of(message), payload)],
            attempts: 1,
            WaitForPerson,
            cancellation
        );
        return acks[0];
    }

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        foreach (var (unacked, _) in calls)
        {
            foreach (var ack in notification.Acks)
                unacked.OnAck(ack);
        }
        return Task.CompletedTask;
    }

    private async Task<Ack[]> SendWindowAsync(
        OutgoingMessage[] window,
        int attempts,
        TimeSpan waitEach,
        CancellationToken cancellation
    )
    {
        var unacked = new UnackedMessages();
        var allAcks = Task.WhenAll(Array.ConvertAll(window, unacked.Add));
        calls[unacked] = true;
        try
        {
            for (var attempt = 0; attempt < attempts; attempt++)
            {
                var messages = unacked.ToArray().Select(message => (message.Topic, message.Payload));
                await bus.TryPublishAsync(messages, retain: false, cancellation);
                await Task.WhenAny(allAcks, Task.Delay(waitEach, cancellation));
                if (allAcks.IsCompleted)
                    return await allAcks;
                cancellation.ThrowIfCancellationRequested();
            }
            throw new TimeoutException("The messages were not acked. Check the broker.");
        }
        finally
        {
            calls.TryRemove(unacked, out _);
        }
    }
}
