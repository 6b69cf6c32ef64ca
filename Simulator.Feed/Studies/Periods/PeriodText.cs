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
        {
            var unrecorded = period.Dates.Except(period.Record.UsableDays()).Count();
            if (unrecorded > 0)
            {
                yield return $"The trips have next to no riders on {StudyText.Count(unrecorded, "day")} of those. "
                    + "They are replayed too, and count in the means. If a file is missing, add it.";
            }
            yield break;
        }
        yield return "Each station has the stands that were usually in working order.";
        if (open.LargerThanListedCount > 0)
        {
            yield return $"At {StudyText.Count(open.LargerThanListedCount, "station")}, the counts show more stands "
                + "than stations.csv. The simulation has only those listed, so it may be full there too often.";
        }
        if (open.ClosedCount > 0)
        {
            yield return $"The figures leave out {StudyText.Count(open.ClosedCount, "station")} "
                + "that the counts show closed, or lack, for over half of the time.";
        }
    }
}
