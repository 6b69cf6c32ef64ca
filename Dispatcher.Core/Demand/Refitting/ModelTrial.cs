using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Demand.Refitting;

/// <summary>
/// Sets a new model against the one in use. The last days of a history of counts judge both, and the new one is fitted
/// only on the days before them.
/// </summary>
/// <param name="current">The model in use, for the stations of the counts.</param>
/// <param name="leastDays">With fewer whole days than this, there is no trial.</param>
internal sealed class ModelTrial(DemandModel current, int leastDays)
{
    /// <summary>Two days to fit on and one to judge. Next to anything is better than a guess.</summary>
    public const int LeastDaysAgainstGuess = 3;

    private const int LeastDaysAgainstLongFit = 14;
    private const int MostJudgingDays = 7;
    private const int DaysPerJudgingDay = 3;

    /// <summary>How the new model is made from the days before the judging ones.</summary>
    public Func<ObservedDemand, List<RecordedDay>, DemandModel> Fit { get; init; } =
        (observed, days) => observed.Fit(days);

    /// <summary>A model of many days must not give way to one of few, which may only have had luck.</summary>
    public static int LeastDaysAgainst(DemandModel model) =>
        Math.Clamp(model.FittedOn?.Length ?? LeastDaysAgainstLongFit, LeastDaysAgainstGuess, LeastDaysAgainstLongFit);

    /// <param name="days">The days of <paramref name="counts"/> to use, in order, with their weather.</param>
    public TrialResult Run(CountHistory counts, IReadOnlyList<RecordedDay> days, CancellationToken cancellation)
    {
        var whole = days.Where(day => counts.IsWhole(day.Date)).ToList();
        if (whole.Count < leastDays)
            return new TrialResult.TooFewDays(whole.Count, leastDays);

        var judgingCount = Math.Clamp(whole.Count / DaysPerJudgingDay, 1, MostJudgingDays);
        var judging = whole[^judgingCount..];
        var span = RecordedDay.SpanOf(judging)!;
        var candidate = FitOn(counts, whole[..^judgingCount], before: span.Start, cancellation);
        var score = new CountsScore(counts, judging, cancellation);
        return new TrialResult.Judged(candidate, span, score.ErrorOf(candidate), score.ErrorOf(current))
        {
            CurrentSawTheDays = current.FittedOn?.Intersection(span) is not null,
        };
    }

    private DemandModel FitOn(
        CountHistory counts,
        List<RecordedDay> days,
        LocalDate before,
        CancellationToken cancellation
    )
    {
        // Not even the time that stations were empty or full on the judging days may reach the fit.
        var model = Fit(new ObservedDemand(counts, before, cancellation), days);
        return DemandTransfer.FillIn(counts.City, model, isKnown: station =>
            days.Exists(day => !day.UnwatchedStations.Contains(station))
        );
    }
}
