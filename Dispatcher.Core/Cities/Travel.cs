using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>For two places with no <see cref="Road"/>: the great circle times the detour, at one speed.</summary>
internal sealed record TravelSettings(double SpeedKmh, double Detour);

internal sealed record Handling(int ParkingSeconds, int SecondsPerBike);

/// <summary>A measured drive between two places, one way, without parking.</summary>
internal readonly record struct Road(Place From, Place To, int Seconds, double Km);

/// <summary>A van's drive from one place to another. The time includes parking, but no slowdown.</summary>
internal readonly record struct Leg(int Seconds, double Km);

/// <summary>Distances between a city's places, and how long vans take to drive them and to work there.</summary>
internal sealed class Travel
{
    private readonly PlaceArray<GlobePoint> points;
    private readonly PlaceArray<Dictionary<Place, Road>?> measuredFrom;
    private readonly double detour;
    private readonly double secondsPerKm;
    private readonly Traffic? traffic;
    private int parkingSeconds;

    public Travel(CityDefinition city)
    {
        detour = city.Travel.Detour;
        secondsPerKm = Seconds.PerHour / city.Travel.SpeedKmh;
        traffic = city.Slowdowns.Count == 0 ? null : new Traffic(city.Slowdowns, city.Calendar);
        Pace = Pace.Of(city);
        parkingSeconds = Handling.ParkingSeconds;

        points = new PlaceArray<GlobePoint>(city.Stations.Count);
        points[Place.Depot] = GlobePoint.Of(city.Depot.Position);
        foreach (var (index, station) in city.Stations.Index())
            points[Place.Station(index)] = GlobePoint.Of(station.Position);

        measuredFrom = new PlaceArray<Dictionary<Place, Road>?>(city.Stations.Count);
        foreach (var road in city.Roads)
        {
            measuredFrom[road.From] ??= [];
            measuredFrom[road.From]![road.To] = road;
        }
    }

    public Pace Pace { get; private set; }

    public Handling Handling => Pace.Handling;

    /// <summary>The same roads at another pace. The two share their tables, so this is cheap.</summary>
    public Travel At(Pace pace)
    {
        var copy = (Travel)MemberwiseClone();
        copy.Pace = pace;
        copy.parkingSeconds = pace.Handling.ParkingSeconds;
        return copy;
    }

    /// <summary>The formula's distance, whether or not the road was measured.</summary>
    public double FormulaKm(Place from, Place to) => points[from].KmTo(points[to]) * detour;

    /// <summary>The rest of a drive, from anywhere, by the formula.</summary>
    public Leg From(Position position, Place to)
    {
        var km = GlobePoint.Of(position).KmTo(points[to]) * detour;
        return LegOf(km * secondsPerKm, km);
    }

    public Leg Between(Place from, Place to)
    {
        if (measuredFrom[from] is { } roads && roads.TryGetValue(to, out var road))
            return LegOf(road.Seconds, road.Km);
        var km = FormulaKm(from, to);
        return LegOf(km * secondsPerKm, km);
    }

    /// <summary>When a van that leaves at this time has parked at the leg's end.</summary>
    public Moment Arrival(Leg leg, Moment departAt) =>
        traffic is null
            ? departAt + leg.Seconds
            : traffic.Arrival(departAt, leg.Seconds - parkingSeconds) + parkingSeconds;

    public Moment Arrival(Place from, Place to, Moment departAt) => Arrival(Between(from, to), departAt);

    /// <summary>The last moment to leave and still have parked by this time.</summary>
    public Moment LatestDeparture(Leg leg, Moment arriveBy) =>
        traffic is null
            ? arriveBy - leg.Seconds
            : traffic.LatestDeparture(arriveBy - parkingSeconds, leg.Seconds - parkingSeconds);

    /// <summary>The last moment to leave a place and still be at the depot by this time, with the margin.</summary>
    public Moment LeaveForHomeBy(Place place, Moment homeBy)
    {
        if (place.IsDepot)
            return homeBy;
        var leg = Between(place, Place.Depot);
        return LatestDeparture(leg, homeBy - (long)(leg.Seconds * Pace.HomeMargin));
    }

    // No leg is instant, or a van could go round for ever within one second.
    private Leg LegOf(double assumedSeconds, double km) =>
        new(Math.Max(1, Pace.DrivingSeconds(assumedSeconds) + parkingSeconds), km);
}
