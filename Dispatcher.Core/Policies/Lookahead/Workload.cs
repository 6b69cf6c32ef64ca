using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The work that the week ahead holds, beside the van time that the roster has for it.</summary>
/// <param name="VisitsNeeded">A day, to put each station right whenever it runs empty or full.</param>
/// <param name="VisitsPossible">A day, if the vans never stand still.</param>
/// <param name="VisitMinutes">The van time that a usual visit takes, with the drive to it.</param>
/// <param name="VisitKm">The length of that drive.</param>
internal readonly record struct Workload(float VisitsNeeded, float VisitsPossible, float VisitMinutes, float VisitKm)
{
    private const int Days = 7;

    /// <summary>No van would keep up with a station that needs more, so it must not speak for the city.</summary>
    private const int MostVisitsADay = 4;

    /// <summary>A usual visit moves this share of a station's stands, or of a van's room if that is less.</summary>
    private const float UsualMove = 0.4f;

    /// <summary>Nothing to do, for tables that no van is planned with.</summary>
    public static Workload None => new(VisitsNeeded: 0, VisitsPossible: 0, VisitMinutes: 1, VisitKm: 0);

    /// <summary>Above 1, the vans cannot keep up. With no shift rostered it is unknown, and taken as 0.</summary>
    public float Pressure => VisitsPossible == 0 ? 0 : VisitsNeeded / VisitsPossible;

    public static Workload Of(City city, Outlook outlook, Neighbours neighbours)
    {
        var rentals = new float[Days * DayRates.Slots];
        var returns = new float[rentals.Length];
        var visits = 0.0;
        foreach (var station in city.StationPlaces.Where(station => city.StationAt(station).Weight > 0))
        {
            outlook.CopyRates(station, rentals, returns);
            visits += Math.Min(VisitsFor(city.StationAt(station).Capacity, rentals, returns), Days * MostVisitsADay);
        }

        var leg = UsualLeg(city, neighbours);
        var room = city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Average();
        var bikes = UsualMove * city.Stations.Average(station => Math.Min(station.Capacity, room));
        var visitSeconds = leg.Seconds + bikes * city.Handling.SecondsPerBike;
        var vanSeconds = city
            .Vans.SelectMany(van => van.DutiesOn(outlook.Date, Days, city.Calendar))
            .Sum(duty => duty.To - duty.From);
        return new Workload(
            VisitsNeeded: (float)(visits / Days),
            VisitsPossible: (float)(vanSeconds / visitSeconds / Days),
            VisitMinutes: (float)(visitSeconds / Seconds.PerMinute),
            VisitKm: (float)leg.Km
        );
    }

    /// <summary>
    /// A usual drive passes a few stations that need nothing. It is the median, so a misplaced station does no harm.
    /// </summary>
    private static Leg UsualLeg(City city, Neighbours neighbours)
    {
        var legs = new List<Leg>();
        foreach (var station in city.StationPlaces)
        {
            var near = neighbours.Of(station);
            legs.Add(city.Travel.Between(near.IsEmpty ? Place.Depot : near[^1], station));
        }
        return legs.OrderBy(leg => leg.Seconds).ElementAt(legs.Count / 2);
    }

    /// <summary>
    /// A visit gives half the stands of room either way. The forecast's drift uses that up, and so does chance: a
    /// random walk takes n² steps to go n far.
    /// </summary>
    private static float VisitsFor(int stands, ReadOnlySpan<float> rentals, ReadOnlySpan<float> returns)
    {
        var half = Math.Max(1, stands / 2f);
        var fromMiddle = 0f;
        var overflow = 0f;
        var riders = 0f;
        for (var slot = 0; slot < rentals.Length; slot++)
        {
            var unbounded = fromMiddle + returns[slot] - rentals[slot];
            fromMiddle = Math.Clamp(unbounded, -half / 2, half / 2);
            overflow += Math.Abs(unbounded - fromMiddle);
            riders += rentals[slot] + returns[slot];
        }
        return overflow / half + riders / (half * half);
    }
}
