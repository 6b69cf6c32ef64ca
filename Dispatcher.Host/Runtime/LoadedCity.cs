using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// All that the writer holds in memory for one version of the city. It is built from the journal alone.
/// </summary>
internal sealed class LoadedCity
{
    private readonly TimeProvider time;
    private readonly ClockSource clock;
    private readonly LastHeardTracker lastHeard;

    private readonly Moment loadedAt;

    /// <param name="earlier">What ran until now, if anything. It is not changed.</param>
    public LoadedCity(
        PreparedCity prepared,
        Database database,
        ClockSource clock,
        TimeProvider time,
        LoadedCity? earlier
    )
    {
        this.time = time;
        this.clock = clock;
        Prepared = prepared;
        var journal = new Journal(database);
        loadedAt = earlier?.loadedAt ?? time.GetMoment();
        var forecast = prepared.Served.Forecast;
        var state = Recovery.Recover(journal, forecast, time.GetMoment(), database.NoteRepair);
        Dispatcher = new Dispatcher(forecast, prepared.Policy, state);
        Figures = new DailyFiguresRecorder(database, forecast, clock, Dispatcher);
        lastHeard = new LastHeardTracker(Dispatcher, earlier?.lastHeard);
        RemovedVans = [.. journal.Plans().Select(plan => plan.Van).Where(id => !City.TryFindVan(id, out _))];
    }

    public PreparedCity Prepared { get; }
    public Dispatcher Dispatcher { get; }
    public DailyFiguresRecorder Figures { get; }

    /// <summary>The ids of the vans that the city once had.</summary>
    public IReadOnlyList<string> RemovedVans { get; }

    public int VansOnDuty => City.VanIndices.Count(van => Dispatcher.Van(van).Report.OnDuty);

    public City City => Prepared.Served.City;

    /// <summary>The dispatcher's time, which is the wall's until the first message.</summary>
    public Moment Now => Dispatcher.Now ?? time.GetMoment();

    /// <summary>Gives a message to the dispatcher, and lets the figures and the silences follow it.</summary>
    public Outcome Apply(Message message, Instant receivedAt)
    {
        var before = Dispatcher.Now;
        var outcome = Dispatcher.Apply(message, clock == ClockSource.Wall ? receivedAt : null);
        if (outcome.Status == AckStatus.Applied)
        {
            Figures.Record(message, Dispatcher);
            if (Dispatcher.Now < before)
                lastHeard.StartFrom(Dispatcher);
            lastHeard.Record(message, Dispatcher);
        }
        return outcome;
    }

    public Snapshot TakeSnapshot(Failures failures) =>
        new()
        {
            Served = Prepared.Served,
            CityVersion = Prepared.Archive.Hash,
            Now = Dispatcher.Now,
            Weather = Dispatcher.Weather,
            DepotBikes = Dispatcher.Stock.Bikes(Place.Depot),
            Stations = new StationsSnapshot(Dispatcher, Figures.Outages.Copy(), Figures.StockToday.Samples),
            Vans = [.. City.VanIndices.Select(SnapshotOf)],
            RemovedVans = RemovedVans,
            FeedSilentSince = lastHeard.FeedSilentSince,
            Travel = Dispatcher.Travel,
            Learnt = Dispatcher.Learnt,
            Failures = failures,
        };

    private VanSnapshot SnapshotOf(VanIndex van)
    {
        // A van that has never been planned for still has a plan to publish, and that needs a time.
        var plan = Dispatcher.PlanOf(van);
        var dated = plan.Version == 0 ? plan with { At = loadedAt } : plan;
        return new VanSnapshot(
            Dispatcher.Van(van),
            Dispatcher.DutyOf(van),
            dated,
            lastHeard.LastHeard(van),
            lastHeard.SilentSince(van),
            Dispatcher.OwedBreakOf(van)
        );
    }
}
