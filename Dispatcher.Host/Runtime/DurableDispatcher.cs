using System.Reflection;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// Core's <see cref="Dispatcher"/> and the journal, kept in step. Each change is one transaction, and a new snapshot
/// appears only after its commit. Only the writer of <see cref="RunningCity"/> calls it.
/// </summary>
internal sealed class DurableDispatcher
{
    private const int MessagesPerCheckpoint = 10_000;

    private static readonly string ProgramVersion = typeof(DurableDispatcher)
        .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion;

    private readonly Database database;
    private readonly Journal journal;
    private readonly Retention retention;
    private readonly DispatchOptions options;
    private readonly TimeProvider time;
    private readonly FailureTracker failures;
    private LoadedCity loaded;
    private volatile Snapshot latest;
    private int messagesSinceCheckpoint;

    /// <param name="city">The city to start with.</param>
    public DurableDispatcher(
        ServedCity city,
        Database database,
        DispatchOptions options,
        StorageOptions storage,
        TimeProvider time,
        ILogger<DurableDispatcher> log
    )
    {
        this.database = database;
        this.options = options;
        this.time = time;
        journal = new Journal(database);
        retention = new Retention(database, storage.RetentionDays);
        failures = new FailureTracker(options.Policy.Name, log);
        try
        {
            using var transaction = journal.Begin();
            loaded = Start(new PreparedCity(city, options, time), earlier: null);
            transaction.Commit();
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            throw new IOException(
                $"--data {storage.DataFolder}: the journal cannot be written. {error.Message} Make room on the disk.",
                error
            );
        }
        catch (SqliteException error) when (Integrity.IsDamage(error))
        {
            throw Database.CannotRead(storage.DataFolder, error);
        }
        latest = loaded.TakeSnapshot(failures.Current);
    }

    public Snapshot Latest => latest;

    /// <summary>After a failed write, memory holds part of a batch that the journal lacks.</summary>
    private bool IsInStep => failures.Current.JournalSince is null;

    /// <summary>Returns once the whole batch is on the disk. If the disk refuses it, none of it counts.</summary>
    public BatchCommitted ApplyBatch(IReadOnlyList<Delivery> batch)
    {
        var before = latest;
        var began = time.GetTimestamp();
        var acks = new List<Ack>(batch.Count);
        var applied = new List<Message>(batch.Count);
        try
        {
            if (!IsInStep)
                Reload();
            using var transaction = journal.Begin();
            foreach (var delivery in batch)
            {
                // After the clock was set back, the message would be stale unless the dispatcher's time goes first.
                if (
                    options.Clock == ClockSource.Wall
                    && ClockRewind.IsNeeded(loaded.Dispatcher.Now, delivery.ReceivedAt)
                )
                {
                    acks.Add(ApplyOne(WallClock.Tick(delivery.ReceivedAt, loaded.City), applied));
                }
                acks.Add(ApplyOne(delivery, applied));
            }
            if (acks.Exists(ack => ack.Status == AckStatus.Rejected))
                journal.DropOldRejections();
            loaded.Figures.Save();
            messagesSinceCheckpoint += batch.Count;
            if (messagesSinceCheckpoint >= MessagesPerCheckpoint)
                SaveCheckpoint(loaded);
            transaction.Commit();
        }
        catch (SqliteException error) when (Database.IsFileFault(error))
        {
            return NotWritten(error);
        }

        failures.JournalWritten();
        latest = loaded.TakeSnapshot(failures.Current);
        return new BatchCommitted(before, latest)
        {
            Acks = acks,
            Applied = applied,
            Took = time.GetElapsedTime(began),
        };
    }

    /// <summary>Carries the state over to another city. The old one is dropped only after the commit.</summary>
    /// <exception cref="CityChangeFailedException">The old city goes on.</exception>
    public BatchCommitted ChangeCity(PreparedCity city)
    {
        var before = latest;
        var began = time.GetTimestamp();
        Snapshot after;
        try
        {
            using var transaction = journal.Begin();
            // The messages so far must never be replayed against the new city.
            SaveCheckpoint(loaded);
            var next = Start(city, earlier: loaded);
            after = next.TakeSnapshot(failures.Current);
            transaction.Commit();
            loaded = next;
        }
        catch (Exception error)
        {
            throw new CityChangeFailedException(error);
        }

        latest = after;
        return new BatchCommitted(before, latest) { Took = time.GetElapsedTime(began) };
    }

    /// <summary>Deletes a few messages that are past their retention.</summary>
    /// <returns>Whether there are more.</returns>
    public bool DeleteSomeOldMessages()
    {
        try
        {
            return IsInStep && retention.Step(time.GetInstant(), loaded.Dispatcher);
        }
        catch (SqliteException error) when (Database.IsFileFault(error))
        {
            // It can wait, and the next batch reports the disk.
            return false;
        }
    }

    /// <summary>Makes the next start quick.</summary>
    public void Close()
    {
        if (IsInStep)
            SaveCheckpoint(loaded);
    }

    /// <param name="applied">Gets the message, if it takes effect.</param>
    private Ack ApplyOne(Delivery delivery, List<Message> applied)
    {
        var (message, id, whyUnreadable) = delivery.Parse();
        if (id is not null && journal.AckOf(id) is { } firstAck)
            return firstAck with { Status = AckStatus.Duplicate };

        var asked = StopAskedOfSender(message);
        var outcome = message is null ? Outcome.Rejected(whyUnreadable!) : Dispatch(message, delivery);
        var ack = outcome.ToAck(id, loaded.City);
        journal.AppendMessage(delivery, ack, asked, fallback: TakePolicyFault());
        foreach (var plan in outcome.Plans)
            journal.SavePlan(plan, loaded.City);
        foreach (var failure in outcome.Failures)
            failures.PlanningFailed(loaded.City.IdOf(failure.Van), failure.Error, loaded.Now);

        if (message is not null && outcome.Status == AckStatus.Applied)
        {
            if (message is ClockTick)
                failures.ClockApplied(vansFailed: outcome.Failures.Count, loaded.VansOnDuty);
            applied.Add(message);
        }
        return ack;
    }

    private Outcome Dispatch(Message message, Delivery delivery)
    {
        try
        {
            return loaded.Apply(message, delivery.ReceivedAt);
        }
        catch (Exception error) when (error is not SqliteException)
        {
            // The message may be half applied, so go back to what the journal holds.
            loaded.Figures.Save();
            Reload();
            failures.MessageFailed(message, delivery.Topic, error, loaded.Now);
            return Outcome.Rejected("The dispatcher failed on this message. Its log has the details.");
        }
    }

    /// <returns>The name of the policy's fault on the last message, if it had one.</returns>
    private string? TakePolicyFault()
    {
        if (loaded.Prepared.Policy.TakeFault() is not { } fault)
            return null;
        failures.PolicyFailed(fault.Kind, fault.Detail, loaded.Now);
        return WireName<PolicyFault>.Of(fault.Kind);
    }

    /// <summary>Recovery replays a van's event without the policy, so it needs to be told this.</summary>
    private AskedStop? StopAskedOfSender(Message? message)
    {
        if (message is not VanEvent vanEvent || !loaded.City.TryFindVan(vanEvent.Van, out var van))
            return null;
        var stop = loaded.Dispatcher.PlanOf(van).FirstStop;
        return stop is null ? null : new AskedStop(loaded.City.IdOf(stop.Value.Place), stop.Value.Broken);
    }

    /// <summary>Loads a city from the journal, and writes there that it runs from here on.</summary>
    private LoadedCity Start(PreparedCity city, LoadedCity? earlier)
    {
        var started = new LoadedCity(city, database, options.Clock, time, earlier);
        var settings = new RunSettings(ProgramVersion, options.Policy.Name, options.Clock, city.Archive.Hash);
        if (settings != journal.LastSettings())
            journal.AppendSettings(settings, city.Archive, started.Dispatcher.Save(), time.GetInstant());
        foreach (var plan in started.Dispatcher.Plans)
            journal.SavePlan(plan, started.City);
        // A van that comes back must not be given the route that it had when it left.
        journal.ForgetRoutesOf(started.RemovedVans);
        SaveCheckpoint(started);
        return started;
    }

    private void Reload() => loaded = new LoadedCity(loaded.Prepared, database, options.Clock, time, earlier: loaded);

    private void SaveCheckpoint(LoadedCity city)
    {
        journal.SaveCheckpoint(city.Dispatcher.Save());
        messagesSinceCheckpoint = 0;
    }

    private BatchCommitted NotWritten(SqliteException error)
    {
        var before = latest;
        failures.JournalFailed(error, before.Now ?? time.GetMoment());
        latest = before with { Failures = failures.Current };
        return new BatchCommitted(before, latest);
    }
}
