using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Samples scenarios from a forecast.</summary>
internal static class ScenarioSampler
{
    public static ScenarioSet Sample(Forecast forecast, int count, long seed) =>
        Sample(forecast, new Sampling(count, seed));

    public static ScenarioSet Sample(Forecast forecast, Sampling sampling)
    {
        var firstDay = sampling.FirstDay(forecast);
        var journeys = sampling.WholeTrips ? JourneysOf(forecast) : null;
        var variation = sampling.LikeHistory ? RequireVariation(forecast.Model) : null;
        var days = Enumerable
            .Range(0, sampling.SimulatedDays)
            .Select(day => new DaySampler(forecast.City, forecast.From(firstDay.PlusDays(day)), journeys))
            .ToArray();
        return new ScenarioSet(sampling.Count, sampling.SimulatedDays, Make);

        Scenario Make(int index)
        {
            var random = new SeededRandom((ulong)sampling.Seed).For(index);
            var requests = new List<Trip>();
            var varied = variation is null ? null : new VariedDays(variation, forecast.City.Stations.Count);
            for (var day = 0; day < days.Length; day++)
                days[day].AddRequests(day == 0 ? random : random.For(day), requests, varied);
            var worldSeed = random.For("world").Below(int.MaxValue);
            return new Scenario(firstDay, sampling.SimulatedDays, [.. requests])
            {
                Seed = worldSeed,
                WarmUpDays = sampling.WarmUpDays,
            };
        }
    }

    private static DayVariation RequireVariation(DemandModel model) =>
        model.Variation
        ?? throw new InputException(
            "--demand like-history: the demand does not say how its days varied. "
                + $"Run `bikedispatch fit` again, with the pooled method, on {VariationFit.FewestDays} days or more."
        );

    private static Journeys JourneysOf(Forecast forecast) =>
        JourneysByDistance.AreNeededFor(forecast.Model)
            ? JourneysByDistance.Of(forecast.City)
            : forecast.Model.Journeys!;
}
