using System.Globalization;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Judges changes to <see cref="Tuning"/> on the histories alone. Each week is replayed with demand fitted on the others, and each
/// change is compared with the defaults day by day.
/// </summary>
internal static class ValidateBenchmark
{
    private static readonly Metric[] Metrics = [Metric.Hours, Metric.Lost, Metric.Km, Metric.NextStopChanges];

    public static int Run(string[] args)
    {
        var changes = args.Where(arg => arg.Contains('=', StringComparison.Ordinal)).ToList();
        var tunings = changes.Select(Changed).Prepend(new Tuning()).ToList();
        Console.WriteLine($"| city | tuning | {string.Join(" | ", Metrics.Select(metric => metric.Label))} |");
        Console.WriteLine($"|{string.Concat(Enumerable.Repeat(" --- |", Metrics.Length + 2))}");
        foreach (var folder in args.Except(changes))
        {
            var city = CityFolder.Open(folder, Terminal.OfConsole().Log).City;
            var history = TripFile.Read(
                Directory.GetFiles(folder, $"{CityFolder.HistoryName}*").Single(),
                city,
                Terminal.OfConsole().Log
            );
            var start = city.Calendar.StartOf(city.Calendar.DateOf(history.Min(trip => trip.StartedAt)));
            var weeks = history.GroupBy(trip => (trip.StartedAt - start) / (7 * Seconds.PerDay)).ToList();
            var folds = weeks.ConvertAll(week =>
                (
                    Forecast: new Forecast(
                        city,
                        PooledFit.Fit(city, weeks.Where(other => other != week).SelectMany(other => other))
                    ),
                    Days: ScenarioSet.Of(Scenario.Replaying(city, week))
                )
            );
            var days = tunings.ConvertAll(tuning =>
                new Evaluation()
                    .Run(
                        folds.ConvertAll(fold => new Trial(
                            "",
                            fold.Forecast,
                            LookaheadPolicy.Prepare(city, tuning),
                            fold.Days
                        ))
                    )
                    .SelectMany(result => result.Days)
                    .ToList()
            );

            Print(city.Name, "defaults", metric => $"{days[0].Average(metric.Of):0.0}");
            foreach (var (change, changed) in changes.Zip(days.Skip(1)))
            {
                Print(city.Name, change, metric =>
                    Signed(Estimate.Of(changed.Zip(days[0], (a, b) => metric.Of(a) - metric.Of(b))))
                );
            }
        }
        return 0;
    }

    private static string Signed(Estimate difference) =>
        $"{Math.Round(difference.Mean, 1) + 0:+0.0;-0.0} ± {difference.Ci95:0.0}";

    private static void Print(string city, string tuning, Func<Metric, string> cell) =>
        Console.WriteLine($"| {city} | {tuning} | {string.Join(" | ", Metrics.Select(cell))} |");

    /// <param name="change">Such as <c>ReachPerHour=0,OnDutyHours=6</c>.</param>
    private static Tuning Changed(string change)
    {
        var tuning = new Tuning();
        foreach (var parts in change.Split(',').Select(setting => setting.Split('=')))
        {
            var constant = typeof(Tuning).GetProperty(parts[0])
                ?? throw new InputException($"Tuning has no constant {parts[0]}.");
            constant.SetValue(
                tuning,
                Convert.ChangeType(parts[^1], constant.PropertyType, CultureInfo.InvariantCulture)
            );
        }
        return tuning;
    }
}
