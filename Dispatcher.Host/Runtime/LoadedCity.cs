using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime;

/// <summary>All that the writer holds in memory for one version of the city. It is built from the journal alone.</summary>
internal sealed class LoadedCity
{
    private readonly Journal journal;
    private readonly TimeProvider time;
    private readonly LastHeardTracker lastHeard;
    private readonly string[] removedVans;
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
        Prepared = prepared;
        journal = new Journal(database);
        loadedAt = earlier?.loadedAt ?? time.GetMoment();
        Dispatcher = Recover();
        Figures = new DailyFiguresRecorder(database, prepared.Served.Forecast, clock, Dispatcher);
        lastHeard = new LastHeardTracker(Dispatcher, earlier?.lastHeard);
        removedVans = [.. journal.Plans().Select(plan => plan.Van).Where(id => !City.TryFindVan(id, out _))];
    }

    public PreparedCity Prepared { get; }
    public Dispatcher Dispatcher { get; private set; }
    public DailyFiguresRecorder Figures { get; }
    public City City => Prepared.Served.City;

    /// <summary>The dispatcher's time, which is the wall's until the first message.</summary>
    public Moment Now => Dispatcher.Now ?? time.GetMoment();

    /// <summary>Lets the figures and the silences follow a message that the dispatcher has applied.</summary>
    public void Record(Message message)
    {
        Figures.Record(message, Dispatcher);
        lastHeard.Record(message, Dispatcher);
    }

    /// <summary>Throws away a dispatcher that failed halfway through a message.</summary>
    public void RecoverDispatcher() => Dispatcher = Recover();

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
            RemovedVans = removedVans,
            FeedSilentSince = lastHeard.FeedSilentSince,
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
            lastHeard.SilentSince(van)
        );
    }

    private Dispatcher Recover()
    {
        var forecast = Prepared.Served.Forecast;
        return new Dispatcher(forecast, Prepared.Policy, Recovery.Recover(journal, forecast, time.GetMoment()));
    }
}
