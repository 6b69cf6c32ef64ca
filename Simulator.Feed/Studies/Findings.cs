using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies;

/// <summary>Puts comparisons into words.</summary>
internal static class Findings
{
    public static List<Variant> AgainstFirst(IReadOnlyList<Variant> variants) =>
        [variants[0], .. variants.Skip(1).Select(variant => variant with { Baseline = variants[0] })];

    public static Variant FewestHours(IEnumerable<Variant> variants) =>
        variants.MinBy(variant => variant.Result[Metric.Hours].Mean)!;

    public static Grid WithAndWithoutVans(List<Variant> with, List<Variant> without) =>
        new(
            "",
            "",
            with.ConvertAll(variant => variant.Label),
            ["With vans", "No vans"],
            [.. with.Zip(without, (a, b) => new[] { a, b })]
        );

    /// <summary>Such as "saves 9.0 ± 1.0 station-hours a day and loses 12 ± 3 fewer requests". Noise is called noise.</summary>
    public static string Effect(Variant after, Variant before)
    {
        var hours = after.Result.Minus(before.Result, Metric.Hours);
        var lost = after.Result.Minus(before.Result, Metric.Lost);
        if (after.Result.Samples(Metric.Hours.Of).Count() < 2)
            return $"changes station-hours by {hours.Mean:+0.0;-0.0;0} and lost requests by {lost.Mean:+0;-0;0}, on one day, which is too few to tell from noise";
        if (hours.IsNoise && lost.IsNoise)
            return $"makes no difference beyond the noise ({Signed(hours)} station-hours and {Signed(lost)} lost requests a day)";
        var first = hours.IsNoise
            ? $"leaves station-hours within the noise ({Signed(hours)} a day)"
            : $"{(hours.Mean < 0 ? "saves" : "adds")} {Size(hours)} station-hours a day";
        return lost.IsNoise
            ? $"{first}, with lost requests within the noise"
            : $"{first} and loses {Size(lost)} {(lost.Mean < 0 ? "fewer" : "more")} requests";
    }

    public static string Signed(Estimate difference) => $"{(difference.Mean < 0 ? "-" : "+")}{Size(difference)}";

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Times(Shift shift) =>
        $"{shift.From:HH:mm}–{(shift.To == NodaTime.LocalTime.Midnight ? "24:00" : $"{shift.To:HH:mm}")}";

    /// <summary>Such as "2 vans on 07:00–15:00 and 1 van on 11:30–19:30".</summary>
    public static string Roster(IEnumerable<Shift> shifts) =>
        shifts
            .CountBy(Times)
            .OrderBy(same => same.Key, StringComparer.Ordinal)
            .Select(same => $"{Count(same.Value, "van")} on {same.Key}")
            .ToList() switch
        {
            [] => "no vans",
            [var only] => only,
            var parts => $"{string.Join(", ", parts[..^1])} and {parts[^1]}",
        };

    /// <summary>What every study of a city rests on.</summary>
    public static IEnumerable<string> Setting(CityDefinition city) =>
        [
            $"{city.Name}{(city.Synthetic ? ", whose data is made up (synthetic)," : "")} has {Count(city.Stations.Count, "station")} with "
                + $"{city.Stations.Sum(station => station.Capacity)} stands and {Count(city.Stations.Sum(station => station.Bikes), "bike")}, and {city.Depot.Bikes} more at the depot.",
            $"The roster of {city.Name} is {string.Join("; ", city.Vans.SelectMany(van => van.Shifts).GroupBy(shift => shift.Days).Select(RosterOnDays).DefaultIfEmpty("no vans"))}.",
            $"Vans drive {(city.Roads.Count > 0 ? "at the measured road times, or else " : "")}at {city.Travel.SpeedKmh:0.#} km/h, park in "
                + $"{city.Handling.ParkingSeconds} s and move a bike in {city.Handling.SecondsPerBike} s.",
            "A station-hour is one station empty or full for an hour. ± is the 95% confidence interval, and differences are paired on the same days.",
        ];

    public static string Sampled(Sampling sampling, Demand.Forecast forecast)
    {
        var kind = sampling.Kind == DayKind.Working ? "working day" : $"{sampling.Kind}";
        var days =
            sampling.Days == 1
                ? $"one {kind}"
                : $"{sampling.Days} days in a row from a {kind}, with stock carried over,";
        var weather = forecast.Assumed == Demand.Weather.Unknown ? "" : $", {forecast.Assumed}".ToLowerInvariant();
        return $"{Count(sampling.Count, "scenario")} (seed {sampling.Seed}) of {days} in {sampling.FirstDay(forecast):MMMM}{weather}, sampled as "
            + (sampling.WholeTrips ? "whole trips." : "each station's own rentals and returns.");
    }

    private static string RosterOnDays(IGrouping<ShiftDays, Shift> shifts) =>
        $"{Roster(shifts)} ({(shifts.Key == ShiftDays.Every ? "every day" : shifts.Key)})";

    private static string Size(Estimate estimate) => $"{Math.Abs(estimate.Mean):0.0} ± {estimate.Ci95:0.0}";
}
