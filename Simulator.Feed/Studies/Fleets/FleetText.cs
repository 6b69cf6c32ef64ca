using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies.Rosters;

namespace BikeDispatch.Feed.Studies.Fleets;

/// <summary>The finding and the assumptions of <see cref="FleetStudy"/>.</summary>
internal static class FleetText
{
    public static string Finding(FleetComparison fleets, ISimulatedDays days) =>
        string.Join(" ", [.. OnOneMore(fleets), .. OnCheapest(fleets), .. Warnings(fleets, days)]);

    public static string Prices(CityDefinition city, double? vanHourCost)
    {
        var vanHour = vanHourCost is { } price
            ? $"A van-hour costs {price:#,0.###}, which must cover the crew and the van."
            : "A van-hour has no price. To find the cheapest fleet, set costs.vanHour or give --van-hour-cost.";
        return $"{AssumptionText.OfPrices(city.Costs, hasFines: city.ServiceRules.Count > 0)} {vanHour}";
    }

    public static IEnumerable<string> Method(
        CityDefinition city,
        List<ShiftSpan> candidates,
        ShiftDays days,
        SearchDays searchDays
    )
    {
        var times = candidates.ConvertAll(candidate => StudyText.Times(candidate.ToShift(days)));
        yield return $"Each added shift is the cheapest of {StudyText.List(times)}. {searchDays.Describe()} "
            + "Earlier shifts stay where they are, so the roster study may do better with the same van-hours.";
        if (days != ShiftDays.Every)
        {
            yield return $"Shifts are counted and changed only on {StudyText.Days(days)}. Other days keep theirs. "
                + "Van-hours and figures are means over all days.";
        }
        yield return "An added shift goes to a van that is free and has no zone, "
            + $"or else to a new van for {FleetChange.CommonestCapacity(city)} bikes.";
    }

    private static IEnumerable<string> OnCheapest(FleetComparison fleets)
    {
        if (fleets.Cheapest is not { } cheapest)
            yield break;
        var atPrice = $"At {fleets.VanHourCost:#,0.###} a van-hour, the cheapest fleet tried is";
        if (cheapest == fleets.Today)
        {
            yield return $"{atPrice} today's.";
        }
        else
        {
            var saving = StudyText.WithInterval(fleets.ExtraCost(fleets.Today, cheapest));
            yield return $"{atPrice} {Quoted(cheapest)}, which costs {saving} a day less than today's.";
        }

        if (fleets.WithinNoiseOf(cheapest) is { Count: > 0 } close)
            yield return $"It is within the noise of {StudyText.List(close.ConvertAll(Quoted))}.";
        if (fleets.IsLargest(cheapest))
            yield return "It is the largest tried, so a larger one may be cheaper still (--max-shifts).";
        if (cheapest.Shifts == 0)
            yield return "It is the smallest tried, but a shorter shift may pay (--shift-hours).";
    }

    private static IEnumerable<string> OnOneMore(FleetComparison fleets)
    {
        var oneMore = fleets.TodayAndOneMore;
        var effect = StudyText.Effect(oneMore.Variant, fleets.Today.Variant);
        yield return $"One more shift on today's roster, at {StudyText.Times(oneMore.Added!.Shift)}, {effect}.";

        var breakEven = fleets.BreakEvenPrice(oneMore);
        yield return breakEven.IsNoise || breakEven.Mean < 0
            ? "It lowers the cost by no more than noise, even if it is free."
            : $"It pays for itself if a van-hour costs less than {StudyText.WithInterval(breakEven, decimals: 2)}.";
    }

    private static IEnumerable<string> Warnings(FleetComparison fleets, ISimulatedDays days)
    {
        // A price in money beside these defaults would make every shift look far too dear.
        if (fleets.Today.Variant.City.Definition.Costs.HasDefaultServiceCosts)
            yield return "Here a lost request or a station-hour costs 1. To count in money, set costs in city.json.";
        if (days.WarmUpDays < FleetStudy.WarmUpDays)
            yield return "With under a week of warm-up, the opening stock can make small fleets look too good.";
    }

    private static string Quoted(TriedFleet fleet) => $"“{fleet.Label}”";
}
