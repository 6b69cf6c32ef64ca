using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The world's own chance. Each roll is keyed by what it is about, not by its turn, so every policy meets the same luck.</summary>
internal sealed class WorldRandom(City city, Scenario scenario)
{
    private const int TrafficSeconds = Seconds.PerHour;

    private readonly WorldSettings world = city.Definition.World;
    private readonly SeededRandom dice = new((ulong)scenario.Seed);

    public bool Breaks(int request) =>
        world.BreakChance > 0 && Rider(request).For("breaks").Uniform() < world.BreakChance;

    public bool Walks(int request) => world.WalkShare > 0 && Rider(request).For("walks").Uniform() < world.WalkShare;

    /// <summary>The planned time of a leg, times a log-normal factor with a mean of 1.</summary>
    public Moment Arrival(int from, int to, Moment departAt, Moment planned)
    {
        if (world.TravelSpread == 0)
            return planned;
        var variance = Math.Log(1 + world.TravelSpread * world.TravelSpread);
        var roll = dice.For("leg")
            .For(city.IdOf(from))
            .For(city.IdOf(to))
            .For(departAt.UnixSeconds / TrafficSeconds)
            .Normal();
        return departAt
            + Math.Max(1, (long)Math.Round((planned - departAt) * Math.Exp(roll * Math.Sqrt(variance) - variance / 2)));
    }

    private SeededRandom Rider(int request)
    {
        var requests = scenario.Requests;
        var own = requests[request];
        var twins = 0;
        for (var earlier = request - 1; earlier >= 0 && requests[earlier].StartedAt == own.StartedAt; earlier--)
            twins += (requests[earlier].From, requests[earlier].To) == (own.From, own.To) ? 1 : 0;
        return dice.For(IdOf(own.From)).For(IdOf(own.To)).For(own.StartedAt.UnixSeconds).For(twins);
    }

    private string IdOf(int station) => station == Demand.Trip.UnknownStation ? "" : city.IdOf(station);
}
