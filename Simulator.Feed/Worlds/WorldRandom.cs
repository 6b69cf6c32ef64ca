using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// The world's own chance. Each draw is keyed by what it is about, not by its turn, so every policy gets the same
/// draws.
/// </summary>
internal sealed class WorldRandom(City city, Scenario scenario)
{
    /// <summary>How long the traffic between two places stays the same.</summary>
    private const int TrafficSeconds = Seconds.PerHour;

    private readonly WorldSettings world = city.Definition.World;
    private readonly SeededRandom random = new((ulong)scenario.Seed);

    public bool Breaks(int request) =>
        world.BreakChance > 0 && ForRider(request).For("breaks").Uniform() < world.BreakChance;

    public bool Walks(int request) => world.WalkShare > 0 && ForRider(request).For("walks").Uniform() < world.WalkShare;

    /// <summary>The planned time of a leg, times a log-normal factor with a mean of 1.</summary>
    public Moment Arrival(Place from, Place to, Moment departAt, Moment planned)
    {
        if (world.TravelSpread == 0)
            return planned;
        var variance = Math.Log(1 + world.TravelSpread * world.TravelSpread);
        var forLeg = random.For("leg").For(city.IdOf(from)).For(city.IdOf(to));
        var normal = forLeg.For(departAt.UnixSeconds / TrafficSeconds).Normal();
        var factor = Math.Exp(normal * Math.Sqrt(variance) - variance / 2);
        return departAt + Math.Max(1, (long)Math.Round((planned - departAt) * factor));
    }

    private SeededRandom ForRider(int request)
    {
        var requests = scenario.Requests;
        var own = requests[request];
        var sameTripsBefore = 0;
        for (var earlier = request - 1; earlier >= 0 && requests[earlier].StartedAt == own.StartedAt; earlier--)
        {
            if (requests[earlier].From == own.From && requests[earlier].To == own.To)
                sameTripsBefore++;
        }
        return random.For(IdOf(own.From)).For(IdOf(own.To)).For(own.StartedAt.UnixSeconds).For(sameTripsBefore);
    }

    private string IdOf(int station) => station == Trip.UnknownStation ? "" : city.Stations[station].Id;
}
