namespace BikeDispatch.Dispatching.Learning;

/// <summary>Order statistics, which a few wrong samples cannot move far.</summary>
internal static class Quantiles
{
    /// <summary>The lowest of the values that at least this share of them do not exceed.</summary>
    public static double Quantile(this IEnumerable<double> values, double share)
    {
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return sorted[Math.Max(0, (int)Math.Ceiling(share * sorted.Length) - 1)];
    }

    public static double Median(this IEnumerable<double> values) => values.Quantile(0.5);
}
