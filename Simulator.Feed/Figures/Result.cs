namespace BikeDispatch.Feed.Figures;

/// <summary>How one policy, or one variant of a city, did on a set of scenarios.</summary>
internal sealed record Result(string Name, IReadOnlyList<RunFigures> Runs)
{
    public IEnumerable<DayFigures> Days => Runs.SelectMany(run => run.Days);

    public IEnumerable<Metric> Metrics => Runs[0].Metrics;

    public Estimate this[Metric metric] => Estimate.Of(Samples(metric.Of));

    /// <summary>This result less another on the same scenarios, pair by pair, which cancels the luck that they share.</summary>
    public Estimate Minus(Result other, Metric metric) =>
        Estimate.Of(Samples(metric.Of).Zip(other.Samples(metric.Of), (own, theirs) => own - theirs));

    /// <summary>A figure per day for each scenario, since only scenarios are independent. A lone replay gives each of its days.</summary>
    public IEnumerable<double> Samples(Func<DayFigures, double> figure) =>
        Runs.Count == 1
            ? Days.Select(figure)
            : Runs.Select(run => run.Days.Select(figure).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average());

    /// <summary>The share of the vans' time on duty with 0, 1, 2… bikes on board. Empty with no van on duty.</summary>
    public IReadOnlyList<double> LoadShares()
    {
        var seconds = Enumerable
            .Range(0, Runs[0].SecondsByLoad.Length)
            .Select(load => (double)Runs.Sum(run => run.SecondsByLoad[load]))
            .ToList();
        return seconds.Sum() is > 0 and var total ? seconds.ConvertAll(time => time / total) : [];
    }

    public (double P50, double P99) DecisionMs()
    {
        var times = Runs.SelectMany(run => run.DecisionMs).ToArray();
        Array.Sort(times);
        return times.Length == 0
            ? default
            : (times[(times.Length - 1) / 2], times[(int)Math.Ceiling(times.Length * 0.99) - 1]);
    }
}
