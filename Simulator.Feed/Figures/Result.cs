namespace BikeDispatch.Feed.Figures;

/// <summary>How one policy, or one variant of a city, did on a set of scenarios.</summary>
internal sealed record Result(string Name, IReadOnlyList<RunFigures> Runs)
{
    public IEnumerable<DayFigures> Days => Runs.SelectMany(run => run.Days);

    public Estimate this[Metric metric] => Estimate.Of(Days.Select(metric.Of));

    public (double P50, double P99) DecisionMs()
    {
        var times = Runs.SelectMany(run => run.DecisionMs).ToArray();
        Array.Sort(times);
        return times.Length == 0 ? default : (times[(times.Length - 1) / 2], times[(int)Math.Ceiling(times.Length * 0.99) - 1]);
    }
}
