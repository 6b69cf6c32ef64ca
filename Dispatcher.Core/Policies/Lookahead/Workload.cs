using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>The work that the week ahead holds, beside the van time that the roster has for it.</summary>
/// <param name="VisitsNeeded">A day, to put each station right whenever it runs empty or full.</param>
/// <param name="VisitsPossible">A day, if the vans never stand still.</param>
/// <param name="VisitMinutes">The van time that a usual visit takes, with the drive to it.</param>
internal readonly record struct Workload(float VisitsNeeded, float VisitsPossible, float VisitMinutes)
{
    private const int Days = 7;

    /// <summary>A usual visit moves this share of a station's stands, or of a van's room if that is less.</summary>
    private const float UsualMove = 0.4f;

    /// <summary>Nothing to do, for tables that no van is planned with.</summary>
    public static Workload None => new(VisitsNeeded: 0, VisitsPossible: 0, VisitMinutes: 1);

    /// <summary>Above 1, the vans cannot keep up. With no shift rostered it is unknown, and taken as 0.</summary>
    public float Pressure => VisitsPossible == 0 ? 0 : VisitsNeeded / VisitsPossible;

    public static Workload Of(City city, Outlook outlook, Neighbours neighbours)
    {
        var rentals = new float[Days * DayRates.Slots];
        var returns = new float[rentals.Length];
        var room = city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Average();
        var visits = 0.0;
        var seconds = 0.0;
        foreach (var station in city.StationPlaces)
        {
            outlook.CopyRates(station, rentals, returns);
            var stands = city.StationAt(station).Capacity;
            // A usual drive passes a few stations that need nothing.
            var near = neighbours.Of(station);
            var leg = city.Travel.Between(near.IsEmpty ? Place.Depot : near[^1], station);
            visits += VisitsFor(stands, rentals, returns);
            seconds += leg.Seconds + UsualMove * Math.Min(stands, room) * city.Handling.SecondsPerBike;
        }

        var visitSeconds = seconds / city.Stations.Count;
        var vanSeconds = city
            .Vans.SelectMany(van => van.DutiesOn(outlook.Date, Days, city.Calendar))
            .Sum(duty => duty.To - duty.From);
        return new Workload(
            VisitsNeeded: (float)(visits / Days),
            VisitsPossible: (float)(vanSeconds / visitSeconds / Days),
            VisitMinutes: (float)(visitSeconds / Seconds.PerMinute)
        );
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
