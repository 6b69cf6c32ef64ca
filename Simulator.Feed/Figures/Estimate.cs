namespace BikeDispatch.Feed.Figures;

/// <summary>
/// A mean, and half the width of its 95% confidence interval by Student's t. With one value the width is given as 0.
/// </summary>
internal readonly record struct Estimate(double Mean, double Ci95)
{
    private static readonly double[] SmallSampleT = [12.706, 4.303, 3.182, 2.776, 2.571];

    /// <summary>For a difference: whether chance alone could have made it.</summary>
    public bool IsNoise => Math.Abs(Mean) <= Ci95;

    public static Estimate Of(IEnumerable<double> values)
    {
        var known = values.Where(double.IsFinite).ToArray();
        if (known.Length < 2)
            return new Estimate(known.FirstOrDefault(), Ci95: 0);
        var mean = known.Average();
        var variance = known.Sum(value => (value - mean) * (value - mean)) / (known.Length - 1);
        return new Estimate(mean, StudentT(known.Length - 1) * Math.Sqrt(variance / known.Length));
    }

    /// <summary>Adding an amount that is certain leaves the interval as wide.</summary>
    public Estimate Plus(double amount) => this with { Mean = Mean + amount };

    public Estimate Times(double factor) => new(Mean * factor, Ci95 * Math.Abs(factor));

    // By degrees of freedom. Past the table, the expansion around the normal quantile is right to three digits.
    private static double StudentT(double degrees) =>
        degrees <= SmallSampleT.Length
            ? SmallSampleT[(int)degrees - 1]
            : 1.95996 + (2.37227 + (2.8225 + (2.556 + 1.59 / degrees) / degrees) / degrees) / degrees;
}
