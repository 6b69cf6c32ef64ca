using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies;

/// <summary>The city as it is on sampled days, beside the same on the trips of its history.</summary>
/// <param name="Replayed">All the replayed days.</param>
/// <param name="Alike">Those of them that are of the kinds sampled, and past the warm-up.</param>
/// <param name="AlikeKind">Their kind, if they all have the same.</param>
internal sealed record HistoryReplay(
    DateInterval Dates,
    Result Sampled,
    Result Replayed,
    Result Alike,
    DayKind? AlikeKind
)
{
    /// <summary>A replay runs on one core, so years of history would take longer than the study.</summary>
    public const int MostDays = 56;

    /// <param name="runner">It runs on <paramref name="sampling"/>.</param>
    /// <param name="tried">If the city as it is was not among these, it is simulated now.</param>
    /// <param name="history">At least one trip.</param>
    public static HistoryReplay Run(
        VariantRunner runner,
        Sampling sampling,
        IEnumerable<Variant> tried,
        IReadOnlyList<Trip> history
    )
    {
        var city = runner.Forecast.City;
        var firstSampled = sampling.FirstDay(runner.Forecast);
        var recordedDates = History.Of(city, history).Days().ConvertAll(day => day.Date);
        var dates = DatesToReplay(recordedDates, firstSampled.Month);
        var scenario = Scenario.Replaying(city, history, new DateInterval(dates[0], dates[^1]));

        // The history had weather of every kind, whatever the sampled days assume.
        var replayer = runner with
        {
            Forecast = new Forecast(city, runner.Forecast.Model),
            Days = new RecordedDays(scenario),
        };
        var replayed = replayer.AsItIs("Replaying the history").Result;
        var sampled = tried.FirstOrDefault(variant => ReferenceEquals(variant.City.Definition, runner.City));
        sampled ??= runner.AsItIs("Simulating the city as it is");

        var sampledKinds = Enumerable
            .Range(sampling.WarmUpDays, sampling.Days)
            .Select(day => city.Calendar.KindOf(firstSampled.PlusDays(day)))
            .ToHashSet();
        var warm = dates[Math.Min(sampling.WarmUpDays, dates.Count / 2)..];
        var ofThoseKinds = warm.FindAll(date => sampledKinds.Contains(city.Calendar.KindOf(date)));
        var alike = new RunFigures(city);
        foreach (var date in ofThoseKinds.Count > 0 ? ofThoseKinds : warm)
            alike.Days.Add(replayed.Runs[0].Days[Period.DaysBetween(dates[0], date)]);
        return new HistoryReplay(
            new DateInterval(dates[0], dates[^1]),
            sampled.Result,
            replayed,
            new Result(replayed.Name, [alike]),
            AlikeKind: ofThoseKinds.Count > 0 && sampledKinds.Count == 1 ? sampledKinds.Single() : null
        );
    }

    /// <summary>All of a short history. Of a long one, the weeks up to the latest end of the sampled month.</summary>
    private static List<LocalDate> DatesToReplay(List<LocalDate> recorded, int month)
    {
        if (Period.DaysBetween(recorded[0], recorded[^1]) < MostDays)
            return recorded;
        var last = recorded.LastOrDefault(date => date.Month == month, recorded[^1]);
        var start = LocalDate.Max(recorded[0], last.PlusDays(1 - MostDays));
        return recorded.FindAll(date => date >= start && date < start.PlusDays(MostDays));
    }
}
