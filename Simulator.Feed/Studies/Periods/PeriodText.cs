namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>The sentences that say what a replay of recorded days assumes.</summary>
internal static class PeriodText
{
    public static IEnumerable<string> Of(RecordedPeriod period)
    {
        var dates = DateText.Of(period.Span);
        var stock = period.Open is null ? "the opening stock in stations.csv" : "the real stock of the first midnight";
        yield return period.Record.Trips is null
            ? $"The riders are the falls and rises of the counts of {dates}, joined into likely trips. "
                + $"The simulation starts from {stock}."
            : $"The riders are the recorded trips of {dates}. The simulation starts from {stock}.";
        yield return period.Demand.Source;

        var missing = period.Span.Length - period.Dates.Count();
        if (missing > 0)
        {
            yield return $"The record has gaps, so it leaves out {StudyText.Count(missing, "day")}. "
                + "After each gap, the simulation starts again from the real stock.";
        }
        if (period.Open is not { } open)
            yield break;
        yield return "Each station has the stands that were usually in working order.";
        if (open.ClosedCount > 0)
        {
            yield return $"The figures leave out {StudyText.Count(open.ClosedCount, "station")} "
                + "that the counts show in service for under half of the time.";
        }
    }
}
