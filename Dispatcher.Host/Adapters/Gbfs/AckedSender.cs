using System.Collections.Concurrent;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>
/// Puts messages on the bus as any sender should: a few hundred at a time, and again under the same id until they are acked.
/// </summary>
internal sealed class AckedSender(BusConnection bus, ServiceOptions options) : INotificationHandler<Committed>
{
    private const int Window = 200;
    private const int Attempts = 5;

    private static readonly TimeSpan ResendAfter = TimeSpan.FromSeconds(2);

    private readonly ConcurrentDictionary<string, TaskCompletionSource<Ack>> waiting = new();

    /// <returns>The acks, in the order of the messages.</returns>
    /// <exception cref="TimeoutException">Some were never acked.</exception>
    public async Task<List<Ack>> SendAsync(IEnumerable<Message> messages, CancellationToken cancellation)
    {
        var acks = new List<Ack>();
        try
        {
            foreach (var window in messages.Chunk(Window))
                acks.AddRange(await SendWindowAsync(window, cancellation));
            return acks;
        }
        finally
        {
            waiting.Clear();
        }
    }

    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        foreach (var ack in notification.Acks)
        {
            if (ack.Id is not null && waiting.TryRemove(ack.Id, out var waiter))
                waiter.TrySetResult(ack);
        }
        return Task.CompletedTask;
    }

    private async Task<Ack[]> SendWindowAsync(Message[] window, CancellationToken cancellation)
    {
        foreach (var message in window)
            waiting[message.Id] = new TaskCompletionSource<Ack>(TaskCreationOptions.RunContinuationsAsynchronously);
        Task<Ack[]> all = Task.WhenAll(Array.ConvertAll(window, message => waiting[message.Id].Task));
        await Task.WhenAny(bus.FirstSubscribed, Task.Delay(ResendAfter, cancellation));
        for (var attempt = 0; attempt < Attempts && !all.IsCompleted; attempt++)
        {
            var unacked = window
                .Where(message => waiting.ContainsKey(message.Id))
                .Select(message =>
                    (options.Topics.Of(message), MessageJson.ToBytes(message, options.City.Calendar.Zone))
                );
            await bus.TryPublishAsync(unacked, retain: false, cancellation);
            await Task.WhenAny(all, Task.Delay(ResendAfter, cancellation));
            cancellation.ThrowIfCancellationRequested();
        }
        return all.IsCompleted
            ? await all
            : throw new TimeoutException("The feed's counts were not acked. Check the broker.");
    }
}
