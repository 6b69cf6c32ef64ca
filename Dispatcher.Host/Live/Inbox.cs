using System.Threading.Channels;
using BikeDispatch.Host.Storage;
using MediatR;

namespace BikeDispatch.Host.Live;

/// <summary>The one writer. Whatever has queued while the last batch went to the disk is the next batch.</summary>
internal sealed class Inbox(DurableDispatcher dispatcher, IPublisher publisher)
{
    private const int Capacity = 10_000;
    private const int LargestBatch = 500;

    private readonly Channel<Delivery> queue = Channel.CreateBounded<Delivery>(new BoundedChannelOptions(Capacity) { SingleReader = true });

    /// <summary>Waits while the inbox is full.</summary>
    public ValueTask PostAsync(Delivery delivery, CancellationToken cancellation) => queue.Writer.WriteAsync(delivery, cancellation);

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
                await publisher.Publish(dispatcher.Apply(batch), stopping);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            dispatcher.SaveCheckpoint();
        }
    }
}
