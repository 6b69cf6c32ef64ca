using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies;

/// <summary>The sentences that say what every study assumes.</summary>
internal static class AssumptionText
{
    private const string Units =
        "A station-hour is one station empty or full for an hour. "
        + "± is the 95% confidence interval, and differences are paired on the same days.";

    private const string ByDistance =
        " The demand does not say where trips go, so destinations are drawn by distance, "
        + "and weighted to match the forecast returns.";

    public static IEnumerable<string> OfCity(CityDefinition city) =>
        [Size(city), Roster(city), Driving(city), StreetText.Of(city), .. city.ServiceRules.Select(Rule), Units];

    public static string OfDays(ISimulatedDays days, Forecast forecast) =>
        days is Sampling sampling ? OfSampling(sampling, forecast) : $"{OfDates((RecordedDays)days)}.{WarmUp(days)}";

    public static string OfSampling(Sampling sampling, Forecast forecast)
    {
        var scenarios = StudyText.Count(sampling.Count, "scenario");
        var kind = sampling.Kind == DayKind.Working ? "working day" : $"{sampling.Kind}";
        var days =
            sampling.SimulatedDays == 1
                ? $"one {kind}"
                : $"{sampling.SimulatedDays} days in a row from a {kind}, with stock carried over,";
        var month = $"{sampling.FirstDay(forecast):MMMM}";
        var weather = forecast.Assumed == Weather.Unknown ? "" : $", {forecast.Assumed}".ToLowerInvariant();
        var requests = sampling.WholeTrips ? "whole trips" : "each station's own rentals and returns";
        if (sampling.LikeHistory)
            requests += " that vary as the history's did";
        var destinations = sampling.WholeTrips && JourneysByDistance.AreNeededFor(forecast.Model) ? ByDistance : "";
        return $"{scenarios} (seed {sampling.Seed}) of {days} in {month}{weather}, sampled as {requests}."
            + $"{WarmUp(sampling)}{destinations}";
    }

    /// <summary>Such as "7 recorded days (5 to 11 May 2025)".</summary>
    public static string OfDates(RecordedDays days) =>
        $"{StudyText.Count(days.Days, "recorded day")} ({DateText.Of(days.Dates)})";

    public static string OfPrices(Costs costs, bool hasFines)
    {
        var fines = hasFines ? ", plus the fines" : "";
        return $"The cost counts {costs.LostRental:#,0.###} for a lost rental, {costs.LostReturn:#,0.###} for a lost "
            + $"return, {costs.HourEmpty:#,0.###} for an hour empty, {costs.HourFull:#,0.###} for an hour full, "
            + $"{costs.Km:#,0.###} for a kilometre and {costs.Stop:#,0.###} for a stop{fines}.";
    }

    private static string WarmUp(ISimulatedDays days) =>
        days.WarmUpDays == 0 ? "" : $" The figures leave out a warm-up of {StudyText.Count(days.WarmUpDays, "day")}.";

    private static string Size(CityDefinition city)
    {
        var madeUp = city.Synthetic ? ", whose data is made up (synthetic)," : "";
        var stations = StudyText.Count(city.Stations.Count, "station");
        var stands = city.Stations.Sum(station => station.Capacity);
        var bikes = StudyText.Count(city.Stations.Sum(station => station.Bikes), "bike");
        return $"{city.Name}{madeUp} has {stations} with {stands} stands and {bikes}, "
            + $"and {city.Depot.Bikes} more at the depot.";
    }

    private static string Roster(CityDefinition city)
    {
        var shiftsByDays = city.Vans.SelectMany(van => van.Shifts).GroupBy(shift => shift.Days);
        var parts = shiftsByDays.Select(RosterOnDays).DefaultIfEmpty("no vans");
        var breaks = city.Vans.SelectMany(van => van.Shifts).Count(shift => shift.Break is not null);
        var planned = breaks == 0 ? "" : $" A break is planned in {StudyText.Count(breaks, "shift")}.";
        return $"The roster of {city.Name} is {string.Join("; ", parts)}.{planned}";
    }

    private static string RosterOnDays(IGrouping<ShiftDays, Shift> shifts) =>
        $"{StudyText.Roster(shifts)} ({StudyText.Days(shifts.Key)})";

    private static string Rule(ServiceRule rule)
    {
        var outage = rule.Scope switch
        {
            RuleScope.Nearest { Count: 0 } => "it is empty or full",
            RuleScope.Nearest { Count: 1 } => "it and its nearest neighbour are both empty, or both full",
            RuleScope.Nearest nearest => $"it and its {nearest.Count} nearest neighbours are all empty, or all full",
            RuleScope.Within within => $"it and the stations within {within.Meters:0} m are all empty, or all full",
            RuleScope.Group => "its stations are all empty, or all full",
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
        };
        var fined = rule.Scope is RuleScope.Group group ? $"the group \"{group.Name}\"" : "a station";
        var graceMinutes = StudyText.Count(rule.GraceSeconds / Seconds.PerMinute, "minute");
        var grace = rule.GraceSeconds == 0 ? "" : $", after the first {graceMinutes}";
        return $"The rule \"{rule.Name}\" fines {fined} while {outage}. The fine is {rule.FinePerHour:0.##} an hour"
            + $"{grace}. It applies {StudyText.Times(rule.Hours)} ({StudyText.Days(rule.Hours.Days)}).";
    }

    private static string Driving(CityDefinition city)
    {
        var measured = city.Roads.Count > 0 ? "at the measured road times, or else " : "";
        return $"Vans drive {measured}at {city.Travel.SpeedKmh:0.#} km/h, "
            + $"park in {city.Handling.ParkingSeconds} s and move a bike in {city.Handling.SecondsPerBike} s.";
    }
}
