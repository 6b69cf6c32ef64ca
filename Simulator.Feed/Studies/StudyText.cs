using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using NodaTime;

namespace BikeDispatch.Feed.Studies;

/// <summary>The phrases that findings are made of.</summary>
internal static class StudyText
{
    /// <summary>
    /// Such as "saves 9.0 ± 1.0 station-hours a day and loses 12.0 ± 3.0 fewer requests". It says so if a change could
    /// be noise.
    /// </summary>
    public static string Effect(Variant after, Variant before)
    {
        var hours = after.Result.Minus(before.Result, Metric.Hours);
        var lost = after.Result.Minus(before.Result, Metric.Lost);
        if (after.Result.SampleCount(Metric.Hours) < 2)
        {
            return $"changes station-hours by {hours.Mean:+0.0;-0.0;0} and lost requests by {lost.Mean:+0;-0;0}, "
                + "on one day, which is too few to tell from noise";
        }
        if (hours.IsNoise && lost.IsNoise)
        {
            return "makes no difference beyond the noise "
                + $"({Signed(hours)} station-hours and {Signed(lost)} lost requests a day)";
        }
        if (lost.IsNoise)
            return $"{EffectOnHours(hours)}, with lost requests within the noise";

        var direction = lost.Mean < 0 ? "fewer" : "more";
        return $"{EffectOnHours(hours)} and loses {Unsigned(lost)} {direction} requests";
    }

    public static string Signed(Estimate difference) => (difference.Mean < 0 ? "-" : "+") + Unsigned(difference);

    /// <summary>Such as "1 van" or "2 vans".</summary>
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Such as "07:00–15:00".</summary>
    public static string Times(Shift shift)
    {
        var end = shift.To == LocalTime.Midnight ? "24:00" : $"{shift.To:HH:mm}";
        return $"{shift.From:HH:mm}–{end}";
    }

    /// <summary>Such as "2 vans on 07:00–15:00 and 1 van on 11:30–19:30".</summary>
    public static string Roster(IEnumerable<Shift> shifts)
    {
        var vansByTimes = shifts.CountBy(Times).OrderBy(vans => vans.Key, StringComparer.Ordinal);
        var parts = vansByTimes.Select(vans => $"{Count(vans.Value, "van")} on {vans.Key}").ToList();
        return parts.Count == 0 ? "no vans" : List(parts);
    }

    public static string Days(ShiftDays days) => days == ShiftDays.Every ? "every day" : $"{days}";

    /// <summary>Such as "a, b and c".</summary>
    public static string List(List<string> parts) =>
        parts.Count == 1 ? parts[0] : $"{string.Join(", ", parts[..^1])} and {parts[^1]}";

    /// <summary>Such as "1,200.0 ± 35.5", or the mean alone where there is no interval.</summary>
    public static string WithInterval(Estimate estimate, int decimals = 1)
    {
        return estimate.Ci95 == 0 ? Text(estimate.Mean) : $"{Text(estimate.Mean)} ± {Text(estimate.Ci95)}";

        // Adding zero turns a negative zero, which would print with its sign, into a plain one.
        string Text(double value) =>
            (Math.Round(value, decimals, MidpointRounding.AwayFromZero) + 0.0).ToString(
                $"N{decimals}",
                CultureInfo.InvariantCulture
            );
    }

    private static string EffectOnHours(Estimate hours)
    {
        if (hours.IsNoise)
            return $"leaves station-hours within the noise ({Signed(hours)} a day)";
        var verb = hours.Mean < 0 ? "saves" : "adds";
        return $"{verb} {Unsigned(hours)} station-hours a day";
    }

    private static string Unsigned(Estimate estimate) => $"{Math.Abs(estimate.Mean):0.0} ± {estimate.Ci95:0.0}";
}
