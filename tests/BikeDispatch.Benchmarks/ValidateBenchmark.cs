using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Policies.Lookahead;
using BikeDispatch.Time;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Judges changes to <see cref="Tuning"/> on the histories alone. Each week is replayed with demand fitted on the
/// others, and each change is compared with the defaults day by day.
/// </summary>
internal static class ValidateBenchmark
{
    private const string StreetFlag = "--street";
    private const string FleetOption = "--fleet=";
    private const int SecondsPerWeek = 7 * Seconds.PerDay;

    private static readonly Metric[] Metrics =
    [
        Metric.Hours,
        Metric.Lost,
        Metric.Km,
        Metric.Stops,
        Metric.NextStopChanges,
        Metric.UselessPercent,
        Metric.RepeatPercent,
        Metric.LatePercent,
    ];

    public static int Run(string[] args)
    {
        var fleetText = args.FirstOrDefault(argument => argument.StartsWith(FleetOption, StringComparison.Ordinal));
        var fleet = fleetText is null ? 1 : double.Parse(fleetText[FleetOption.Length..], CultureInfo.InvariantCulture);
        args = [.. args.Where(argument => argument != fleetText)];
        var changeTexts = args.Where(argument => argument.Contains('=', StringComparison.Ordinal)).ToList();
        var changes = changeTexts.ConvertAll(text => new Change(text, ParseTuning(text)));
        MarkdownTable.PrintHeader(["city", "tuning", .. Metrics.Select(metric => metric.Label)], alignRight: false);
        var street = args.Contains(StreetFlag) ? StreetSettings.Realistic : null;
        foreach (var folder in args.Except([.. changeTexts, StreetFlag]))
            Validate(folder, street, fleet, changes);
        return 0;
    }

    /// <param name="text">Such as <c>ReachPerHour=0,OnDutyHours=6</c>.</param>
    private static Tuning ParseTuning(string text)
    {
        var tuning = new Tuning();
        foreach (var setting in text.Split(','))
        {
            var parts = setting.Split('=');
            var name = parts[0];
            var constant = typeof(Tuning).GetProperty(name)
                ?? throw new InputException($"Tuning has no constant {name}.");
            var value = Convert.ChangeType(parts[^1], constant.PropertyType, CultureInfo.InvariantCulture);
            constant.SetValue(tuning, value);
        }
        return tuning;
    }

    private static void Validate(string folder, StreetSettings? street, double fleet, List<Change> changes)
    {
        var log = Terminal.OfConsole().Log;
        var read = CityFolder.Open(folder, log).City.Definition;
        var world = read.World with { Street = read.World.Street ?? street };
        var city = new City(read with { Vans = ScaledFleet.Of(read.Vans, fleet), World = world });
        var historyPath = Directory.GetFiles(folder, $"{CityFolder.HistoryName}*").Single();
        var weeks = SplitIntoWeeks(city, TripFile.Read(historyPath, city, log));

        var defaultDays = Replay(city, weeks, new Tuning());
        PrintRow(city, "defaults", metric => $"{Estimate.Of(defaultDays.Select(metric.Of)).Mean:0.0}");
        foreach (var change in changes)
        {
            var changedDays = Replay(city, weeks, change.Tuning);
            PrintRow(city, change.Text, metric => DifferenceText(metric, changedDays, defaultDays));
        }
    }

    private static List<HeldOutWeek> SplitIntoWeeks(City city, IReadOnlyList<Trip> history)
    {
        var firstDay = city.Calendar.DateOf(history.Min(trip => trip.StartedAt));
        var start = city.Calendar.StartOf(firstDay);
        var tripsByWeek = history.GroupBy(trip => (trip.StartedAt - start) / SecondsPerWeek).ToList();
        var weeks = new List<HeldOutWeek>();
        foreach (var week in tripsByWeek)
        {
            var otherTrips = tripsByWeek.Where(other => other != week).SelectMany(other => other);
            var forecast = new Forecast(city, PooledFit.Fit(city, otherTrips));
            weeks.Add(new HeldOutWeek(forecast, ScenarioSet.Of(Scenario.Replaying(city, week))));
        }
        return weeks;
    }

    private static List<DayFigures> Replay(City city, List<HeldOutWeek> weeks, Tuning tuning)
    {
        var trials = weeks.ConvertAll(week => new Trial(
            Name: "",
            week.Forecast,
            LookaheadPolicy.Prepare(city, tuning),
            week.Scenarios
        ));
        return [.. new Evaluation().Run(trials).SelectMany(result => result.Days)];
    }

    private static string DifferenceText(Metric metric, List<DayFigures> changedDays, List<DayFigures> defaultDays)
    {
        var difference = Estimate.Of(
            changedDays.Zip(defaultDays, (changed, usual) => metric.Of(changed) - metric.Of(usual))
        );
        // Adding zero turns a negative zero into a positive one.
        var mean = Math.Round(difference.Mean, digits: 1) + 0;
        return $"{mean:+0.0;-0.0} ± {difference.Ci95:0.0}";
    }

    private static void PrintRow(City city, string tuning, Func<Metric, string> cellOf) =>
        MarkdownTable.PrintRow([city.Name, tuning, .. Metrics.Select(cellOf)]);

    private sealed record Change(string Text, Tuning Tuning);

    /// <param name="Forecast">Fitted on all the other weeks.</param>
    /// <param name="Scenarios">The week's own trips.</param>
    private sealed record HeldOutWeek(Forecast Forecast, ScenarioSet Scenarios);
}
