using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>The formula for pairs that have no <see cref="Road"/>: the great circle times the detour, at one speed.</summary>
internal sealed record TravelSettings(double SpeedKmh, double Detour);

internal sealed record Handling(int ParkingSeconds, int SecondsPerBike);

/// <summary>A measured drive between two places, one way, without parking.</summary>
internal readonly record struct Road(int From, int To, int Seconds, double Km);

/// <summary>A van's drive from one place to another. The time includes parking, but no slowdown.</summary>
internal readonly record struct Leg(int Seconds, double Km);

/// <summary>Distances and driving times between a city's places.</summary>
internal sealed class Travel
{
    private readonly GlobePoint[] points;
    private readonly Dictionary<int, Leg>?[] measured;
    private readonly double detour;
    private readonly double secondsPerKm;
    private readonly int parkingSeconds;
    private readonly Traffic? traffic;

    public Travel(IEnumerable<Position> places, CityDefinition city)
    {
        points = [.. places.Select(GlobePoint.Of)];
        detour = city.Travel.Detour;
        secondsPerKm = Seconds.PerHour / city.Travel.SpeedKmh;
        parkingSeconds = city.Handling.ParkingSeconds;
        traffic = city.Slowdowns.Count == 0 ? null : new Traffic(city.Slowdowns, city.Calendar);
        measured = new Dictionary<int, Leg>?[points.Length];
        foreach (var road in city.Roads)
            (measured[road.From] ??= [])[road.To] = LegOf(road.Seconds, road.Km);
    }

    /// <summary>The formula's distance, whether or not the road was measured.</summary>
    public double FormulaKm(int from, int to) => points[from].KmTo(points[to]) * detour;

    /// <summary>The rest of a drive, from anywhere, by the formula.</summary>
    public Leg From(Position position, int to)
    {
        var km = GlobePoint.Of(position).KmTo(points[to]) * detour;
        return LegOf((int)Math.Ceiling(km * secondsPerKm), km);
    }

    public Leg Between(int from, int to)
    {
        if (measured[from] is { } roads && roads.TryGetValue(to, out var leg))
            return leg;
        var km = FormulaKm(from, to);
        // The allowance keeps a rounding error from adding a whole second.
        return LegOf((int)Math.Ceiling(km * secondsPerKm - 1e-6), km);
    }

    /// <summary>When a van that leaves at this time has parked at the leg's end.</summary>
    public Moment Arrival(Leg leg, Moment departAt) =>
        traffic is null
            ? departAt + leg.Seconds
            : traffic.Arrival(departAt, leg.Seconds - parkingSeconds) + parkingSeconds;

    public Moment Arrival(int from, int to, Moment departAt) => Arrival(Between(from, to), departAt);

    /// <summary>The last moment to leave and still have parked by this time.</summary>
    public Moment LatestDeparture(Leg leg, Moment arriveBy) =>
        traffic is null
            ? arriveBy - leg.Seconds
            : traffic.LatestDeparture(arriveBy - parkingSeconds, leg.Seconds - parkingSeconds);

    // No leg is instant, or a van could go round for ever within one second.
    private Leg LegOf(int drivingSeconds, double km) => new(Math.Max(1, drivingSeconds + parkingSeconds), km);
}
