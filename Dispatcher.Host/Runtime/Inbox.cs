using System.Threading.Channels;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;

namespace BikeDispatch.Host.Runtime;

/// <summary>A request to run another city from here on.</summary>
internal sealed record CityChange(PreparedCity City)
{
    /// <summary>Completes once the new city runs. It fails if the old one goes on.</summary>
    public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>The queue of messages and changes of city. Any thread may post to it, and only the writer takes.</summary>
internal sealed class Inbox(ILogger log)
{
    public const int CapacityBytes = 64 << 20;
    private const int LargestBatch = 500;
    private const int OverheadBytes = 128;

    // Each item is a Delivery or a CityChange. The limit is kept here, because a channel can only count items.
    private readonly Channel<object> queue = Channel.CreateUnbounded<object>(
        new UnboundedChannelOptions { SingleReader = true }
    );
    private long queuedBytes;
    private long dropped;

    public bool IsEmpty => !queue.Reader.TryPeek(out _);

    /// <summary>
    /// A full inbox drops the message, whose sender gets no ack and sends it again. Waiting would only move the flood
    /// into the MQTT client's queue, which has no limit.
    /// </summary>
    public void Post(Delivery delivery)
    {
        if (Interlocked.Add(ref queuedBytes, SizeOf(delivery)) <= CapacityBytes)
        {
            queue.Writer.TryWrite(delivery);
            return;
        }

        Interlocked.Add(ref queuedBytes, -SizeOf(delivery));
        if (Interlocked.Increment(ref dropped) == 1)
            log.Warn("Messages come faster than they can be journalled. Some are dropped without an ack.");
    }

    public void Post(CityChange change) => queue.Writer.TryWrite(change);

    public async Task WaitAsync(CancellationToken cancellation) => await queue.Reader.WaitToReadAsync(cancellation);

    /// <returns>Null unless a change of city is first in the queue.</returns>
    public CityChange? TakeCityChange() => Take<CityChange>();

    /// <summary>
    /// The waiting messages, up to the next change of city. Pass them to <see cref="Release"/> after.
    /// </summary>
    public List<Delivery> TakeBatch()
    {
        var batch = new List<Delivery>();
        while (batch.Count < LargestBatch && Take<Delivery>() is { } delivery)
            batch.Add(delivery);
        return batch;
    }

    /// <summary>Gives back the room of a batch that is done.</summary>
    public void Release(List<Delivery> batch)
    {
        if (Interlocked.Add(ref queuedBytes, -batch.Sum(SizeOf)) > 0)
            return;
        var count = Interlocked.Exchange(ref dropped, 0);
        if (count > 0)
            log.Warn($"The service has caught up. It dropped {count} messages.");
    }

    private static long SizeOf(Delivery delivery) =>
        OverheadBytes + delivery.Payload.Length + sizeof(char) * delivery.Topic.Length;

    private T? Take<T>()
        where T : class
    {
        if (!queue.Reader.TryPeek(out var first) || first is not T wanted)
            return null;
        queue.Reader.TryRead(out _);
        return wanted;
    }
}
