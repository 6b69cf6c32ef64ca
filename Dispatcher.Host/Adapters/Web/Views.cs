using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Web;

/// <summary>What the pages are shown: ids in place of indexes, and times in the city's offset.</summary>
internal sealed class Views(ServiceOptions options)
{
    private readonly City city = options.City;
    private readonly AlertRules rules = new(options.City, options.Alerts);

    // What takes a pass over the stations is worked out once, however many consoles watch.
    private readonly ConditionalWeakTable<Snapshot, Troubles> troubles = [];

    public CityView City() =>
        new(
            city.Name,
            city.Definition.Synthetic,
            city.Calendar.Zone.Id,
            options.Policy.Name,
            options.Demo is not null,
            options.Tiles,
            city.Depot.Position,
            [.. city.Stations.Select(Station)],
            FleetVans(),
            options.DemandGuessed
        );

    public FleetView Fleet() =>
        new(
            city.Name,
            city.Definition.Synthetic,
            city.Calendar.Zone.Id,
            options.Demo is not null,
            options.Tiles,
            city.Depot.Position,
            FleetVans()
        );

    public StateView State(Snapshot snapshot)
    {
        var (urgent, alerts) = troubles.GetValue(snapshot, FindTroubles);
        return new(
            LocalIfKnown(snapshot.Now),
            snapshot.DepotBikes,
            snapshot.Bikes,
            snapshot.FreeStands,
            snapshot.OutOfService,
            [.. city.Vans.Select((_, van) => Van(snapshot, van))],
            snapshot.Weather,
            [
                .. snapshot.Closed.Select(closed => new ClosedView(
                    closed.Station,
                    closed.Until == Moment.Never ? null : Local(closed.Until),
                    closed.Reason
                )),
            ],
            [.. snapshot.Priorities.Select(raised => new PriorityView(raised.Station, raised.Priority))],
            urgent,
            alerts,
            options.Demo is { } demo ? new DemoView(demo.Paused, demo.Speed) : null,
            LocalIfKnown(snapshot.LastHeard.Max())
        );
    }

    public VanView Van(Snapshot snapshot, int van)
    {
        var (state, duty, plan, lastHeard, _) = snapshot.Vans[van];
        return new VanView(
            city.Vans[van].Id,
            city.Vans[van].Capacity,
            state.Phase,
            city.IdOf(state.Place),
            city.IdOf(state.Origin),
            state.Load,
            LocalIfKnown(state.DepartedAt),
            LocalIfKnown(state.ArrivedAt),
            duty is { } shift ? new ShiftView(Local(shift.From), Local(shift.To)) : null,
            LocalIfKnown(snapshot.Now),
            new PlanView(plan.Version, Local(plan.At), plan.CausedBy, [.. plan.Stops.Select(Stop)]),
            state.Broken,
            state.Position,
            state.Order is { } order ? new OrderView(city.IdOf(order.Place), order.Bikes) : null,
            state.Note is { } note ? new NoteView(note.Id, note.Text, Local(note.At)) : null,
            state.LastEventId,
            state.CanUndo,
            LocalIfKnown(lastHeard),
            Math.Min(city.Vans[van].StartingLoad, snapshot.DepotBikes + state.Load),
            options.Demo?.IsByHand(van) == false,
            Place(state.Place)
        );
    }

    public DateTimeOffset Local(Moment moment) => moment.ToInstant().InZone(city.Calendar.Zone).ToDateTimeOffset();

    public DateTimeOffset? LocalIfKnown(Moment? moment) => moment is { UnixSeconds: not 0 } known ? Local(known) : null;

    private FleetVanView[] FleetVans() => [.. city.Vans.Select(van => new FleetVanView(van.Id, van.Capacity))];

    private Troubles FindTroubles(Snapshot snapshot) =>
        new(
            [
                .. Urgency
                    .In(snapshot, options.Forecast)
                    .Select(urgent => new UrgentView(urgent.Station, urgent.Kind, Local(urgent.At), urgent.Riders)),
            ],
            [
                .. rules
                    .In(snapshot)
                    .Select(alert => new AlertView(
                        alert.Key,
                        alert.Kind,
                        Local(alert.Since),
                        alert.Text,
                        alert.Van,
                        alert.Station
                    )),
            ]
        );

    private PlaceView Place(int place) =>
        new(
            place == city.DepotPlace ? "Depot" : city.Stations[place].Name,
            city.PositionOf(place).Lat,
            city.PositionOf(place).Lon
        );

    private static StationView Station(Station station) =>
        new(station.Id, station.Name, station.Position.Lat, station.Position.Lon, station.Capacity);

    private StopView Stop(Stop stop)
    {
        var (name, lat, lon) = Place(stop.Place);
        var why =
            stop.Why.Kind == ReasonKind.None
                ? null
                : new WhyView(stop.Why.Kind, stop.Why.HasTime ? Local(stop.Why.At) : null, stop.Why.Riders);
        var reason = why is null ? null : stop.Why.InEnglish(city.Calendar);
        return new StopView(
            city.IdOf(stop.Place),
            name,
            lat,
            lon,
            Local(stop.DepartAt),
            Local(stop.ArriveAt),
            stop.Bikes,
            stop.Broken,
            reason,
            why
        );
    }

    private sealed record Troubles(UrgentView[] Urgent, AlertView[] Alerts);
}
