using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// The world's own chance. Each draw is keyed by what it is about, not by its turn, so every policy gets the same
/// draws.
/// </summary>
internal sealed class WorldRandom(City city, Travel trueTravel, Scenario scenario)
{
    /// <summary>How long the traffic between two places stays the same.</summary>
    private const int TrafficSeconds = Seconds.PerHour;

    private readonly WorldSettings world = city.Definition.World;
    private readonly SeededRandom random = new((ulong)scenario.Seed);

    public bool Breaks(int request) =>
        world.BreakChance > 0 && ForRider(request).For("breaks").Uniform() < world.BreakChance;

    public bool Walks(int request) => world.WalkShare > 0 && ForRider(request).For("walks").Uniform() < world.WalkShare;

    public bool DriverSlips(Van van, string kind, Moment at, double share) =>
        share > 0 && random.For(kind).For(van.Id).For(at.UnixSeconds).Uniform() < share;

    /// <summary>When a van that leaves now has parked.</summary>
    public Moment Arrival(Place from, Place to, Moment departAt)
    {
        var seconds = trueTravel.Arrival(from, to, departAt) - departAt;
        if (world.Street is { DrivingSpread: > 0 } street)
        {
            var parking = trueTravel.Handling.ParkingSeconds;
            var factor = Factor(ForLeg("drive", from, to).For(departAt.UnixSeconds), street.DrivingSpread);
            seconds = parking + (long)Math.Ceiling((seconds - parking) * factor);
        }
        if (world.TravelSpread > 0)
        {
            var factor = Factor(ForLeg("leg", from, to).For(departAt.UnixSeconds / TrafficSeconds), world.TravelSpread);
            seconds = (long)Math.Round(seconds * factor);
        }
        return departAt + Math.Max(1, seconds);
    }

    /// <summary>Log-normal, with a mean of 1.</summary>
    private static double Factor(SeededRandom draws, double spread)
    {
        var variance = Math.Log(1 + spread * spread);
        return Math.Exp(draws.Normal() * Math.Sqrt(variance) - variance / 2);
    }

    private SeededRandom ForLeg(string kind, Place from, Place to) =>
        random.For(kind).For(city.IdOf(from)).For(city.IdOf(to));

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
