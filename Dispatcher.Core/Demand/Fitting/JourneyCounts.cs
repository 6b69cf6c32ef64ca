using System.Runtime.InteropServices;
using BikeDispatch.Time;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Adds up the trips between each pair of stations, and how long they take.</summary>
internal sealed class JourneyCounts(int stationCount)
{
    private const int MostDestinations = 150;

    /// <summary>The spread of durations where no pair of stations has two trips to measure it by.</summary>
    private const float DefaultSpread = 0.5f;

    /// <summary>By origin, and then by destination. Null for a station that no trip has left.</summary>
    private readonly Dictionary<int, PairTotals>?[] byOrigin = new Dictionary<int, PairTotals>?[stationCount];

    /// <summary>Of each trip's log duration from the mean of its pair, added up by Welford's method.</summary>
    private double squaredDeviations;

    public void Add(Trip trip)
    {
        if (trip.From == Trip.UnknownStation || trip.To == Trip.UnknownStation)
            return;

        byOrigin[trip.From] ??= [];
        ref var pair = ref CollectionsMarshal.GetValueRefOrAddDefault(byOrigin[trip.From]!, trip.To, out _);
        var logSeconds = MathF.Log(Math.Max(Seconds.PerMinute, trip.EndedAt - trip.StartedAt));
        var oldMean = pair.MeanLogSeconds;
        var newMean = oldMean + (logSeconds - oldMean) / (pair.Trips + 1);
        pair = new PairTotals(pair.Trips + 1, newMean);
        squaredDeviations += (logSeconds - oldMean) * (logSeconds - newMean);
    }

    public Journeys Fit() => new(Array.ConvertAll(byOrigin, CommonestJourneys), Spread());

    private static Journey[] CommonestJourneys(Dictionary<int, PairTotals>? byDestination)
    {
        var journeys = new List<Journey>();
        foreach (var (to, pair) in byDestination ?? [])
            journeys.Add(new Journey(to, pair.Trips, (int)MathF.Round(MathF.Exp(pair.MeanLogSeconds))));
        return
        [
            .. journeys
                .OrderByDescending(journey => journey.Trips)
                .ThenBy(journey => journey.To)
                .Take(MostDestinations),
        ];
    }

    /// <summary>The standard deviation of the log durations within a pair, pooled over all pairs.</summary>
    private float Spread()
    {
        var pairs = byOrigin.OfType<Dictionary<int, PairTotals>>().SelectMany(byDestination => byDestination.Values);
        var degreesOfFreedom = pairs.Sum(pair => pair.Trips - 1L);
        if (degreesOfFreedom == 0)
            return DefaultSpread;
        return (float)Math.Sqrt(Math.Max(0, squaredDeviations) / degreesOfFreedom);
    }

    private readonly record struct PairTotals(int Trips, float MeanLogSeconds);
}
