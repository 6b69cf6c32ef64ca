using System.Globalization;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Goes from the default sampled day to a replay, one change at a time. The step from one row to the next is that
/// change's share of the difference. The last rows show how much of it --demand like-history closes.
/// </summary>
internal static class SamplingBenchmark
{
    /// <param name="tripsFile">The trips to replay, which are never fitted on. Null for the history.</param>
    public static int Run(string folder, string runsText, string? tripsFile)
    {
        var runs = int.Parse(runsText, CultureInfo.InvariantCulture);
        var log = Terminal.OfConsole().Log;
        var city = CityFolder.Open(folder, log).City;
        var history = TripFile.Read(Directory.GetFiles(folder, $"{CityFolder.HistoryName}*").Single(), city, log);
        var forecast = new Forecast(city, PooledFit.Fit(city, history));
        var policy = PolicyCatalog.Find(PolicyCatalog.Default).Prepare(forecast);
        var replay = Scenario.Replaying(city, tripsFile is null ? history : TripFile.Read(tripsFile, city, log));

        Console.WriteLine(forecast.Model.Variation);
        MarkdownTable.PrintHeader([city.Name, Metric.Hours.Label, Metric.Lost.Label], alignRight: false);
        foreach (var (name, scenarios) in Steps(forecast, replay, runs))
        {
            var result = new Evaluation().Run(new Trial(name, forecast, policy, scenarios));
            MarkdownTable.PrintRow([name, Text(result[Metric.Hours]), Text(result[Metric.Lost])]);
        }
        return 0;
    }

    private static IEnumerable<(string Name, ScenarioSet Days)> Steps(Forecast forecast, Scenario replay, int runs)
    {
        var oneDay = new Sampling(Count: 100, Seed: 1);
        yield return ("the default", ScenarioSampler.Sample(forecast, oneDay));

        var samplers = SamplersWith(forecast.Model.Journeys);
        yield return (
            "whole trips on the replay's dates",
            new ScenarioSet(runs * replay.Days, DaysEach: 1, index =>
                Sampled(samplers, run: index / replay.Days, first: index % replay.Days, days: 1, varied: null)
            )
        );
        yield return ("stock carried over", Runs(run => Sampled(samplers, run, first: 0, replay.Days, varied: null)));

        var shuffler = new TripShuffler(forecast, replay);
        yield return ("real trips, each on a random day", Runs(run => shuffler.Shuffle(run, keepLevels: false)));
        yield return ("with each day's real total", Runs(run => shuffler.Shuffle(run, keepLevels: true)));
        yield return ("the replay", ScenarioSet.Of(replay));

        yield return ("like-history", LikeHistory(samplers));
        yield return ("like-history, by distance", LikeHistory(SamplersWith(JourneysByDistance.Of(forecast.City))));

        List<DaySampler> SamplersWith(Journeys? journeys) =>
            [
                .. Enumerable
                    .Range(0, replay.Days)
                    .Select(day => new DaySampler(
                        forecast.City,
                        forecast.From(replay.FirstDay.PlusDays(day)),
                        journeys
                    )),
            ];

        ScenarioSet Runs(Func<int, Scenario> make) => new(runs, replay.Days, make);

        ScenarioSet LikeHistory(List<DaySampler> byDay) =>
            Runs(run =>
            {
                var varied = new VariedDays(forecast.Model.Variation!, forecast.City.Stations.Count);
                return Sampled(byDay, run, first: 0, replay.Days, varied);
            });

        Scenario Sampled(List<DaySampler> byDay, int run, int first, int days, VariedDays? varied)
        {
            var requests = new List<Trip>();
            for (var day = first; day < first + days; day++)
                byDay[day].AddRequests(new SeededRandom((ulong)run).For(day), requests, varied);
            return new Scenario(replay.FirstDay.PlusDays(first), days, [.. requests]);
        }
    }

    private static string Text(Estimate estimate) => $"{estimate.Mean:0.0} ± {estimate.Ci95:0.0}";
}
