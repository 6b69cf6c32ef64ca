using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Runtime;

/// <summary>The dispatcher and its journal, kept in step. One thread applies batches; any may read <see cref="Latest"/>.</summary>
internal sealed class DurableDispatcher
{
    private const int MessagesPerCheckpoint = 10_000;
    private const string HealthPart = "journal";

    private readonly Database database;
    private readonly Journal journal;
    private readonly Retention retention;
    private readonly ServiceOptions options;
    private readonly GuardedPolicy policy;
    private readonly Moment startedAt;
    private DailyFiguresRecorder ledger;
    private LastHeardTracker silences;
    private Dispatcher dispatcher;
    private volatile Snapshot latest;
    private int sinceCheckpoint;

    public DurableDispatcher(Database database, ServiceOptions options)
    {
        this.database = database;
        this.options = options;
        journal = new Journal(database);
        retention = new Retention(database, options.RetentionDays);
        policy = new GuardedPolicy(options);
        startedAt = Moment.Of(options.WallTime());
        Load();
        try
        {
            RecordStart();
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            throw new IOException(
                $"--data {options.DataFolder}: the journal cannot be written. {error.Message} Make room on the disk.",
                error
            );
        }
        options.Health.Report(HealthPart, null);
        latest = TakeSnapshot();
    }

    public Snapshot Latest => latest;

    /// <summary>After a failed write, memory holds part of a batch that the journal lacks.</summary>
    private bool InStep => latest.JournalFailedSince is null;

    /// <summary>
    /// Returns once the whole batch is on the disk. If the disk refuses it, none of it counts: there are no acks, and
    /// <see cref="Snapshot.JournalFailedSince"/> is set.
    /// </summary>
    public Committed Apply(IReadOnlyList<Delivery> batch)
    {
        var before = latest;
        var began = options.Time.GetTimestamp();
        var acks = new List<Ack>(batch.Count);
        var applied = new List<Message>(batch.Count);
        try
        {
            if (!InStep)
                Load();
            using var transaction = journal.Begin();
            foreach (var delivery in batch)
                acks.Add(Apply(delivery, applied));
            if (acks.Exists(ack => ack.Status == AckStatus.Rejected))
                journal.DropOldRejections();
            ledger.Save();
            if ((sinceCheckpoint += batch.Count) >= MessagesPerCheckpoint)
                SaveCheckpoint();
            transaction.Commit();
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            if (InStep)
            {
                options.Logger.Warn(
                    $"The journal cannot be written, so nothing is acked until it can. {error.Message}"
                );
            }

            options.Health.Report(HealthPart, "The journal cannot be written. Is the disk full?");
            latest = before with { JournalFailedSince = before.JournalFailedSince ?? before.Now ?? startedAt };
            return new Committed(before, latest, []) { Applied = [], Took = options.Time.GetElapsedTime(began) };
        }
        if (!InStep)
        {
            options.Logger.Warn("The journal can be written again.");
            options.Health.Report(HealthPart, null);
        }
        latest = TakeSnapshot();
        return new Committed(before, latest, acks) { Applied = applied, Took = options.Time.GetElapsedTime(began) };
    }

    /// <summary>Deletes a few messages that are past their retention, and tells whether there are more.</summary>
    public bool Prune()
    {
        try
        {
            return InStep && retention.Step(options.WallTime(), dispatcher);
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            // It can wait, and the next batch reports the disk.
            return false;
        }
    }

    /// <summary>Makes the next start quick.</summary>
    public void Close()
    {
        if (InStep)
            SaveCheckpoint();
    }

    private void SaveCheckpoint()
    {
        journal.SaveCheckpoint(dispatcher.Save());
        sinceCheckpoint = 0;
    }

    private Ack Apply(Delivery delivery, List<Message> applied)
    {
        var (message, id, reason) = delivery.Read();
        if (id is not null && journal.AckOf(id) is { } original)
            return original with { Status = AckStatus.Duplicate };

        var asked = AskedOf(message);
        var outcome = message is null ? Outcome.Rejected(reason!) : Decide(message, delivery);
        var ack = outcome.ToAck(id, options.City);
        journal.Append(delivery, ack, asked, policy.TakeFault() is { } fault ? WireName<PolicyFault>.Of(fault) : null);
        foreach (var plan in outcome.Plans)
            journal.Save(plan, options.City);
        if (outcome.Status == AckStatus.Applied)
        {
            ledger.Record(message!, dispatcher);
            silences.Record(message!, dispatcher);
            applied.Add(message!);
        }
        return ack;
    }

    private Outcome Decide(Message message, Delivery delivery)
    {
        try
        {
            return dispatcher.Apply(message, options.Clock == ClockSource.Wall ? delivery.ReceivedAt : null);
        }
        catch (Exception error)
        {
            // The message may be half applied, so go back to what the journal holds.
            options.Logger.Warn($"A message on {delivery.Topic} was rejected because the dispatcher failed: {error}");
            dispatcher = Recover();
            return Outcome.Rejected("The dispatcher failed on this message. Its log has the details.");
        }
    }

    private Dispatcher Recover() => new(options.Forecast, policy, Recovery.Recover(journal, options));

    [MemberNotNull(nameof(dispatcher), nameof(ledger), nameof(silences))]
    private void Load()
    {
        dispatcher = Recover();
        ledger = new DailyFiguresRecorder(database, options, dispatcher);
        silences = new LastHeardTracker(dispatcher);
    }

    private AskedStop? AskedOf(Message? message) =>
        message is VanEvent said
        && options.City.TryFindVan(said.Van, out var van)
        && dispatcher.Plans[van].Stops is [var next, ..]
            ? new AskedStop(options.City.IdOf(next.Place), next.Broken)
            : null;

    private Snapshot TakeSnapshot() =>
        Snapshot.Of(dispatcher, ledger, silences, startedAt) with
        {
            PolicyTrouble = policy.Trouble,
        };

    private void RecordStart()
    {
        var city = new CityArchive(options.Forecast);
        var program = typeof(DurableDispatcher)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion;
        var settings = new RunSettings(program, options.Policy.Name, options.Clock, city.Hash);
        using var transaction = journal.Begin();
        if (settings != journal.LastSettings())
            journal.Append(settings, city, dispatcher.Save(), options.WallTime());
        foreach (var plan in dispatcher.Plans.Where(plan => plan.Version > 0))
            journal.Save(plan, options.City);
        SaveCheckpoint();
        transaction.Commit();
    }
}
