namespace BikeDispatch.Feed.Figures;

/// <summary>How one policy, or one variant of a city, did on a set of scenarios.</summary>
internal sealed record Result(string Name, IReadOnlyList<RunFigures> Runs)
{
    /// <summary>How many times each run holds the same days, one pass after another.</summary>
    public int Repeats { get; init; } = 1;

    public IEnumerable<DayFigures> Days => Runs.SelectMany(run => run.Days);

    public IEnumerable<Metric> Metrics => Runs[0].Metrics;

    public Estimate this[Metric metric] => Estimate.Of(Samples(metric));

    /// <summary>How many independent values the estimate of a metric rests on.</summary>
    public int SampleCount(Metric metric) => Samples(metric).Count(double.IsFinite);

    /// <summary>This result less another on the same scenarios. Pairing cancels the chance that they share.</summary>
    public Estimate Minus(Result other, Metric metric) => Estimate.Of(Differences(other, metric));

    /// <summary>How many pairs <see cref="Minus"/> rests on.</summary>
    public int PairCount(Result other, Metric metric) => Differences(other, metric).Count(double.IsFinite);

    /// <summary>The share of the vans' time on duty with 0, 1, 2… bikes on board. Empty with no van on duty.</summary>
    public IReadOnlyList<double> LoadShares()
    {
        var secondsByLoad = Enumerable
            .Range(0, Runs[0].SecondsByLoad.Length)
            .Select(load => (double)Runs.Sum(run => run.SecondsByLoad[load]))
            .ToList();
        var total = secondsByLoad.Sum();
        return total > 0 ? secondsByLoad.ConvertAll(seconds => seconds / total) : [];
    }

    public (double P50, double P99) DecisionMs()
    {
        var times = Runs.SelectMany(run => run.DecisionMs).ToArray();
        if (times.Length == 0)
            return (P50: 0, P99: 0);
        Array.Sort(times);
        return (P50: times[(times.Length - 1) / 2], P99: times[(int)Math.Ceiling(times.Length * 0.99) - 1]);
    }

    /// <summary>
    /// One value for each scenario, since only scenarios are independent. A lone scenario gives each of its days.
    /// </summary>
    private IEnumerable<double> Samples(Metric metric) =>
        Runs.Count == 1 ? EachDay(Runs[0], metric) : Runs.Select(run => MeanPerDay(run.Days, metric));

    /// <summary>The repeats of a day have the same riders, so together they are one value.</summary>
    private IEnumerable<double> EachDay(RunFigures run, Metric metric) =>
        run
            .Days.Index()
            .GroupBy(day => day.Index % (run.Days.Count / Repeats), day => day.Item)
            .Select(repeats => MeanPerDay(repeats, metric));

    private IEnumerable<double> Differences(Result other, Metric metric) =>
        Samples(metric).Zip(other.Samples(metric), (own, theirs) => own - theirs);

    private static double MeanPerDay(IEnumerable<DayFigures> days, Metric metric) =>
        days.Select(metric.Of).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}
