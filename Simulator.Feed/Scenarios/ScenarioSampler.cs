using BikeDispatch.Demand;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Samples scenarios from a forecast.</summary>
internal static class ScenarioSampler
{
    public static ScenarioSet Sample(Forecast forecast, int count, long seed) =>
        Sample(forecast, new Sampling(count, seed));

    public static ScenarioSet Sample(Forecast forecast, Sampling sampling)
    {
        var firstDay = sampling.FirstDay(forecast);
        var journeys = sampling.WholeTrips ? RequireJourneys(forecast.Model) : null;
        var days = Enumerable
            .Range(0, sampling.SimulatedDays)
            .Select(day => new DaySampler(forecast.City, forecast.From(firstDay.PlusDays(day)), journeys))
            .ToArray();
        return new ScenarioSet(sampling.Count, sampling.SimulatedDays, Make);

        Scenario Make(int index)
        {
            var random = new SeededRandom((ulong)sampling.Seed).For(index);
            var requests = new List<Trip>();
            for (var day = 0; day < days.Length; day++)
                days[day].AddRequests(day == 0 ? random : random.For(day), requests);
            var worldSeed = random.For("world").Below(int.MaxValue);
            return new Scenario(firstDay, sampling.SimulatedDays, [.. requests])
            {
                Seed = worldSeed,
                WarmUpDays = sampling.WarmUpDays,
            };
        }
    }

    private static Journeys RequireJourneys(DemandModel model)
    {
        if (model.Journeys is { } journeys && journeys.From.Any(fromOneStation => fromOneStation.Length > 0))
            return journeys;
        throw new InputException(
            "--demand trips: the demand does not say where trips go. Run `bikedispatch fit` on trips with both ends."
        );
    }
}
