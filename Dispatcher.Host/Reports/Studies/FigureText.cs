using System.Globalization;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>Figures as a report shows them. One day has no interval, so none is shown, not even zero.</summary>
internal static class FigureText
{
    // "N1" would round halves another way than the finding does.
    public static string Number(double value) => value.ToString("#,0.0", CultureInfo.InvariantCulture);

    public static string Interval(Result result, Metric metric) =>
        result.SampleCount(metric) < 2 ? "one day only" : $"± {Number(result[metric].Ci95)}";

    public static string Change(Variant after, Variant before, Metric metric)
    {
        var change = after.Result.Minus(before.Result, metric);
        if (change == default)
            return "no change";

        var sign = change.Mean < 0 ? "−" : "+";
        var mean = sign + Number(Math.Abs(change.Mean));
        if (after.Result.SampleCount(metric) < 2)
            return $"{mean}, one day only";

        var withInterval = $"{mean} ± {Number(change.Ci95)}";
        return change.IsNoise ? $"{withInterval}, within the noise" : withInterval;
    }
}
