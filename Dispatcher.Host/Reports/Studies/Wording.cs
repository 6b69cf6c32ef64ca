using System.Globalization;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>Figures as a reader sees them. One day has no interval, and is not given one of zero.</summary>
internal static class Wording
{
    // "N1" would round halves another way than the finding does.
    public static string Number(double value) => value.ToString("#,0.0", CultureInfo.InvariantCulture);

    public static int Samples(Result result, Metric metric) => result.Samples(metric.Of).Count(double.IsFinite);

    public static string Interval(Result result, Metric metric) =>
        Samples(result, metric) < 2 ? "one day only" : $"± {Number(result[metric].Ci95)}";

    public static string Change(Variant after, Variant before, Metric metric)
    {
        var change = after.Result.Minus(before.Result, metric);
        var signed = $"{(change.Mean < 0 ? "−" : "+")}{Number(Math.Abs(change.Mean))}";
        if (change == default)
            return "no change";
        return Samples(after.Result, metric) < 2
            ? $"{signed}, one day only"
            : $"{signed} ± {Number(change.Ci95)}{(change.IsNoise ? ", within the noise" : "")}";
    }
}
