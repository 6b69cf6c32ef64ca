using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using MediatR;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// One city, running. All that changes it goes through its inbox, in order: messages, and new versions of the city
/// itself. One loop, the writer, takes them from there, has them applied and journalled, and then publishes
/// <see cref="BatchCommitted"/>. Everyone else reads <see cref="Latest"/>.
/// </summary>
/// <remarks>
/// On its way here, a city is first a <see cref="ServedCity"/>: what the files say. A <see cref="PreparedCity"/> adds
/// the slow work, and a <see cref="LoadedCity"/> adds the state from the journal. docs/architecture.md follows one
/// message from the socket to the phone.
/// </remarks>
internal sealed class RunningCity : BackgroundService
{
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly Inbox inbox;
    private readonly DurableDispatcher durable;
    private readonly DispatchOptions options;
    private readonly IPublisher publisher;
    private readonly TimeProvider time;

    public RunningCity(
        DurableDispatcher durable,
        DispatchOptions options,
        IPublisher publisher,
        TimeProvider time,
        ILogger<RunningCity> log
    )
    {
        this.durable = durable;
        this.options = options;
        this.publisher = publisher;
        this.time = time;
        inbox = new Inbox(log);
    }

    /// <summary>The city and its state after the last commit. Read it once, and use that one snapshot.</summary>
    public Snapshot Latest => durable.Latest;

    /// <summary>Queues a message. Its ack comes in a <see cref="BatchCommitted"/>.</summary>
    public void Post(Delivery delivery) => inbox.Post(delivery);

    /// <summary>Runs another city, after the messages that are queued. If this throws, the old city goes on.</summary>
    public Task ChangeCityAsync(ServedCity city, CancellationToken cancellation)
    {
        var change = new CityChange(new PreparedCity(city, options, time));
        change.City.Archive.Pack();
        inbox.Post(change);
        return change.Done.Task.WaitAsync(cancellation);
    }

    /// <summary>The writer. Whatever has queued while one batch went to the disk is the next batch.</summary>
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            while (true)
            {
                await inbox.WaitAsync(stoppingToken);
                if (inbox.TakeCityChange() is { } change)
                    await ChangeCityInTurnAsync(change, stoppingToken);
                else
                    await ApplyBatchAsync(inbox.TakeBatch(), stoppingToken);

                while (durable.DeleteSomeOldMessages() && inbox.IsEmpty)
                    stoppingToken.ThrowIfCancellationRequested();
            }
        }
        catch (OperationCanceledException) when (stoppingToken.IsCancellationRequested)
        {
            durable.Close();
        }
    }

    /// <summary>
    /// Tries until the disk takes the batch. The handlers of a commit are in Hosting/ServiceParts.cs.
    /// </summary>
    private async Task ApplyBatchAsync(List<Delivery> batch, CancellationToken stopping)
    {
        while (true)
        {
            var committed = durable.ApplyBatch(batch);
            await publisher.Publish(committed, stopping);
            if (committed.After.Failures.JournalSince is null)
                break;
            await Task.Delay(RetryAfter, time, stopping);
        }
        inbox.Release(batch);
    }

    /// <summary>Tries once, because the messages behind it must not wait for a city that may never fit.</summary>
    private async Task ChangeCityInTurnAsync(CityChange change, CancellationToken stopping)
    {
        try
        {
            await publisher.Publish(durable.ChangeCity(change.City), stopping);
            change.Done.SetResult();
        }
        catch (CityChangeFailedException error)
        {
            change.Done.SetException(error);
        }
    }
}
