using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Refitting;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web.Views;

/// <summary>Turns a snapshot into what the console is shown.</summary>
/// <param name="demo">Null unless the service runs the demo.</param>
/// <param name="refit">Null unless the service refits each night.</param>
internal sealed class CityViews(
    VanViews vans,
    DispatchOptions dispatch,
    WebOptions web,
    AlertBoard alerts,
    DemoControls? demo = null,
    NightlyRefit? refit = null
)
{
    // What takes a pass over the stations is worked out once, however many consoles watch.
    private readonly ConditionalWeakTable<Snapshot, Warnings> warningsBySnapshot = [];

    public CityView City(Snapshot snapshot)
    {
        var city = snapshot.City;
        return new CityView(
            city.Name,
            city.Definition.Synthetic,
            TimeZone: city.Calendar.Zone.Id,
            Policy: dispatch.Policy.Name,
            Demo: demo is not null,
            web.Tiles,
            Depot: city.Depot.Position,
            Stations: [.. city.Stations.Select(ViewOf)],
            Vans: FleetVans(city),
            snapshot.Served.DemandGuessed,
            snapshot.CityVersion
        );
    }

    public FleetView Fleet(Snapshot snapshot)
    {
        var city = snapshot.City;
        return new FleetView(
            City: city.Name,
            city.Definition.Synthetic,
            TimeZone: city.Calendar.Zone.Id,
            Demo: demo is not null,
            web.Tiles,
            Depot: city.Depot.Position,
            Vans: FleetVans(city),
            snapshot.CityVersion
        );
    }

    public StateView State(Snapshot snapshot)
    {
        var city = snapshot.City;
        var stations = snapshot.Stations;
        var warnings = warningsBySnapshot.GetValue(snapshot, FindWarnings);
        return new StateView(
            Now: city.LocalIfKnown(snapshot.Now),
            snapshot.DepotBikes,
            stations.Bikes,
            stations.FreeStands,
            OutOfService: [.. stations.OutOfService.Select(station => station.Index)],
            OpenToVansOnly: [.. stations.OpenToVansOnly.Select(station => station.Index)],
            Vans: [.. city.VanIndices.Select(van => vans.Van(snapshot, van))],
            snapshot.Weather,
            Closed: [.. stations.Closures.Select(closure => ViewOf(closure, city))],
            Priorities:
            [
                .. stations.Priorities.Select(raised => new PriorityView(raised.Station.Index, raised.Priority)),
            ],
            warnings.Urgent,
            [.. alerts.In(snapshot).Select(alert => ViewOf(alert, city))],
            Demo: demo is null ? null : new DemoView(demo.Paused, demo.Speed),
            CountedAt: city.LocalIfKnown(stations.LastHeard.Max()),
            snapshot.CityVersion,
            Learnt(snapshot),
            DemandOf(snapshot.Served),
            city.Definition.ServiceRules.Count > 0 ? warnings.OutClusters : null
        );
    }

    public static LearntView Learnt(Snapshot snapshot)
    {
        var learnt = snapshot.Learnt;
        var city = snapshot.City.Definition;
        return new LearntView(
            Assumed: ViewOf(Pace.Of(city)),
            InUse: ViewOf(learnt.Pace),
            HomeMarginPercent: (int)Math.Round(100 * learnt.Pace.HomeMargin),
            learnt.StopsTimed,
            learnt.FeedLagSeconds,
            learnt.MovesShown
        );

        TimesView ViewOf(Pace pace) =>
            new(
                Math.Round(city.Travel.SpeedKmh / pace.DrivingFactor, digits: 1),
                pace.Handling.ParkingSeconds,
                pace.Handling.SecondsPerBike
            );
    }

    private DemandView DemandOf(ServedCity served) =>
        new(
            served.DemandLearnt,
            FirstDay: served.Forecast.Model.FittedOn?.Start.ToDateOnly(),
            LastDay: served.Forecast.Model.FittedOn?.End.ToDateOnly(),
            Refits: refit is not null,
            LastRefit: refit?.Last
        );

    private static FleetVanView[] FleetVans(City city) =>
        [.. city.Vans.Select(van => new FleetVanView(van.Id, van.Capacity))];

    private static StationView ViewOf(Station station) =>
        new(station.Id, station.Name, station.Position.Lat, station.Position.Lon, station.Capacity);

    private static ClosedView ViewOf(StationClosure closure, City city) =>
        new(closure.Station.Index, closure.Until == Moment.Never ? null : city.Local(closure.Until), closure.Reason);

    private static OutClusterView ViewOf(OutCluster found, City city) =>
        new(
            found.Cluster.Rule.Name,
            found.Cluster.Name,
            found.Cluster.StationIds,
            found.Kind,
            city.Local(found.Since),
            city.LocalIfKnown(found.FineStartsAt),
            found.Cluster.FinePerHour,
            Math.Round(found.FineToday, digits: 2)
        );

    private static Warnings FindWarnings(Snapshot snapshot)
    {
        var city = snapshot.City;
        var urgent = UpcomingShortages
            .FindIn(snapshot)
            .Select(shortage => new UrgentView(
                shortage.Station.Index,
                shortage.Kind,
                city.Local(shortage.At),
                shortage.Riders
            ));
        var outClusters = OutClusters.FindIn(snapshot).Select(cluster => ViewOf(cluster, city));
        return new Warnings([.. urgent], [.. outClusters]);
    }

    private static AlertView ViewOf(Alert alert, City city) =>
        new(alert.Key, alert.Kind, city.Local(alert.Since), alert.Text, alert.Van, alert.Station);

    private sealed record Warnings(UrgentView[] Urgent, OutClusterView[] OutClusters);
}
