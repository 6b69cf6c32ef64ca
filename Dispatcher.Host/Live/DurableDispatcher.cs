using System.Reflection;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Alerts;
using BikeDispatch.Host.Days;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Live;

/// <summary>The dispatcher and its journal, kept in step. One thread applies batches; any may read <see cref="Latest"/>.</summary>
internal sealed class DurableDispatcher
{
    private const int MessagesPerCheckpoint = 10_000;

    private readonly Journal journal;
    private readonly ServiceOptions options;
    private readonly PolicyFactory newPolicy;
    private readonly Moment startedAt;
    private readonly Ledger ledger;
    private readonly Silences silences;
    private Dispatcher dispatcher;
    private volatile Snapshot latest;
    private int sinceCheckpoint;

    public DurableDispatcher(Database database, ServiceOptions options)
    {
        (journal, this.options) = (new Journal(database), options);
        newPolicy = options.Policy.Prepare(options.Forecast);
        startedAt = Moment.Of(options.WallTime());
        dispatcher = Recover();
        RecordStart();
        (ledger, silences) = (new Ledger(database, options, dispatcher), new Silences(dispatcher));
        latest = Snapshot.Of(dispatcher, ledger, silences, startedAt);
    }

    public Snapshot Latest => latest;

    /// <summary>Returns once the whole batch is on the disk.</summary>
    public Committed Apply(IReadOnlyList<Delivery> batch)
    {
        var began = options.Time.GetTimestamp();
        var (acks, applied) = (new List<Ack>(batch.Count), new List<Message>(batch.Count));
        using (var transaction = journal.Begin())
        {
            foreach (var delivery in batch)
                acks.Add(Apply(delivery, applied));
            ledger.Save();
            if ((sinceCheckpoint += batch.Count) >= MessagesPerCheckpoint)
                SaveCheckpoint();
            transaction.Commit();
        }
        var before = latest;
        latest = Snapshot.Of(dispatcher, ledger, silences, startedAt);
        return new Committed(before, latest, acks) { Applied = applied, Took = options.Time.GetElapsedTime(began) };
    }

    public void SaveCheckpoint()
    {
        journal.SaveCheckpoint(dispatcher.Save());
        sinceCheckpoint = 0;
    }

    private Ack Apply(Delivery delivery, List<Message> applied)
    {
        var (message, id, reason) = delivery.Read();
        if (id is not null && journal.AckOf(id) is { } original)
            return original with { Status = AckStatus.Duplicate };

        var outcome = message is null ? Outcome.Rejected(reason!) : Decide(message, delivery);
        var ack = outcome.ToAck(id, options.City);
        journal.Append(delivery, ack);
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
            options.Warn($"A message on {delivery.Topic} was rejected because the dispatcher failed: {error}");
            dispatcher = Recover();
            return Outcome.Rejected("The dispatcher failed on this message. Its log has the details.");
        }
    }

    private Dispatcher Recover() => new(options.Forecast, newPolicy(), Recovery.Recover(journal, options));

    private void RecordStart()
    {
        var city = new CityArchive(options.Forecast);
        var program = typeof(DurableDispatcher).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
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
