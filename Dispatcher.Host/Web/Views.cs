using System.Text.Json.Serialization;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Live;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Web;

internal sealed record CityView(
    string Name, bool Synthetic, string TimeZone, string Policy, bool Demo, MapTiles? Tiles, Position Depot,
    IReadOnlyList<StationView> Stations, IReadOnlyList<FleetVanView> Vans);

internal sealed record StationView(string Id, string Name, double Lat, double Lon, int Capacity);

internal sealed record FleetVanView(string Id, int Capacity);

/// <summary>The counts follow the order of the city's stations, and <c>OutOfService</c> holds indexes into it.</summary>
internal sealed record StateView(
    DateTimeOffset? Now,
    int DepotBikes,
    IReadOnlyList<int> Bikes,
    IReadOnlyList<int> FreeStands,
    IReadOnlyList<int> OutOfService,
    IReadOnlyList<VanView> Vans);

internal sealed record VanView(
    string Id,
    int Capacity,
    VanPhase Phase,
    string Place,
    string Origin,
    int Load,
    DateTimeOffset? DepartedAt,
    DateTimeOffset? ArrivedAt,
    ShiftView? Shift,
    DateTimeOffset? Now,
    PlanView Plan);

internal sealed record ShiftView(DateTimeOffset From, DateTimeOffset To);

internal sealed record PlanView(long Version, DateTimeOffset At, string CausedBy, IReadOnlyList<StopView> Stops);

internal sealed record StopView(
    string Place, string Name, double Lat, double Lon, DateTimeOffset DepartAt, DateTimeOffset ArriveAt, int Bikes,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? Reason,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] WhyView? Why);

internal sealed record WhyView(
    ReasonKind Kind,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] DateTimeOffset? At,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Riders);

/// <summary>What the pages are shown: ids in place of indexes, and times in the city's offset.</summary>
internal sealed class Views(ServiceOptions options)
{
    private readonly City city = options.City;

    public CityView City() => new(
        city.Name,
        city.Definition.Synthetic,
        city.Calendar.Zone.Id,
        options.Policy.Name,
        options.Demo,
        options.Tiles,
        city.Depot.Position,
        [.. city.Stations.Select(Station)],
        [.. city.Vans.Select(van => new FleetVanView(van.Id, van.Capacity))]);

    public StateView State(Snapshot snapshot) =>
        new(
            LocalIfKnown(snapshot.Now),
            snapshot.DepotBikes,
            snapshot.Bikes,
            snapshot.FreeStands,
            snapshot.OutOfService,
            [.. city.Vans.Select((_, van) => Van(snapshot, van))]);

    public VanView Van(Snapshot snapshot, int van)
    {
        var (state, duty, plan) = snapshot.Vans[van];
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
            new PlanView(plan.Version, Local(plan.At), plan.CausedBy, [.. plan.Stops.Select(Stop)]));
    }

    private static StationView Station(Station station) =>
        new(station.Id, station.Name, station.Position.Lat, station.Position.Lon, station.Capacity);

    private StopView Stop(Stop stop)
    {
        var (lat, lon) = city.PositionOf(stop.Place);
        var name = stop.Place == city.DepotPlace ? "Depot" : city.Stations[stop.Place].Name;
        var why = stop.Why.Kind == ReasonKind.None
            ? null
            : new WhyView(stop.Why.Kind, stop.Why.HasTime ? Local(stop.Why.At) : null, stop.Why.Riders);
        var reason = why is null ? null : stop.Why.InEnglish(city.Calendar);
        return new StopView(city.IdOf(stop.Place), name, lat, lon, Local(stop.DepartAt), Local(stop.ArriveAt), stop.Bikes, reason, why);
    }

    private DateTimeOffset Local(Moment moment) => moment.ToInstant().InZone(city.Calendar.Zone).ToDateTimeOffset();

    private DateTimeOffset? LocalIfKnown(Moment? moment) => moment is { UnixSeconds: not 0 } known ? Local(known) : null;
}
