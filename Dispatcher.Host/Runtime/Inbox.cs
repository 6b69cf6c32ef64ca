using System.Threading.Channels;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;
using MediatR;

namespace BikeDispatch.Host.Runtime;

/// <summary>The one writer. Whatever has queued while the last batch went to the disk is the next batch.</summary>
internal sealed class Inbox(DurableDispatcher dispatcher, IPublisher publisher, ServiceOptions options)
{
    public const int CapacityBytes = 64 << 20;

    private const int LargestBatch = 500;
    private const int OverheadBytes = 128;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Channel<Delivery> queue = Channel.CreateUnbounded<Delivery>(
        new UnboundedChannelOptions { SingleReader = true }
    );
    private long queuedBytes;
    private long dropped;

    /// <summary>
    /// A full inbox drops the message, whose sender gets no ack and sends it again. Waiting instead would only move the flood into
    /// the MQTT client's queue, which has no limit.
    /// </summary>
    public ValueTask PostAsync(Delivery delivery, CancellationToken cancellation)
    {
        if (Interlocked.Add(ref queuedBytes, SizeOf(delivery)) <= CapacityBytes)
            return queue.Writer.WriteAsync(delivery, cancellation);
        Interlocked.Add(ref queuedBytes, -SizeOf(delivery));
        if (Interlocked.Increment(ref dropped) == 1)
            options.Logger.Warn("Messages come faster than they can be journalled. Some are dropped without an ack.");
        return ValueTask.CompletedTask;
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        var batch = new List<Delivery>(LargestBatch);
        try
        {
            while (await queue.Reader.WaitToReadAsync(stopping))
            {
                batch.Clear();
                while (batch.Count < LargestBatch && queue.Reader.TryRead(out var delivery))
                    batch.Add(delivery);
                await CommitAsync(batch, stopping);
                if (
                    Interlocked.Add(ref queuedBytes, -batch.Sum(SizeOf)) == 0
                    && Interlocked.Exchange(ref dropped, 0) is > 0 and var count
                )
                {
                    options.Logger.Warn($"The service has caught up. It dropped {count} messages.");
                }

                while (dispatcher.Prune() && !queue.Reader.TryPeek(out _))
                    stopping.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            dispatcher.Close();
        }
    }

    private static long SizeOf(Delivery delivery) =>
        OverheadBytes + delivery.Payload.Length + sizeof(char) * delivery.Topic.Length;

    /// <summary>Tries until the disk takes the batch.</summary>
    private async Task CommitAsync(List<Delivery> batch, CancellationToken stopping)
    {
        while (true)
        {
            var committed = dispatcher.Apply(batch);
            await publisher.Publish(committed, stopping);
            if (committed.After.JournalFailedSince is null)
                return;
            await Task.Delay(RetryAfter, options.Time, stopping);
        }
    }
}
