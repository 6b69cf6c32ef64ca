using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies.Rosters;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies.Fleets;

/// <summary>
/// Adds one shift at a time, from none to more than today's, and one to today's roster. As in
/// <see cref="RosterStudy"/>, only the days of the typical day's shifts change.
/// </summary>
internal static class FleetStudy
{
    public const string Name = "fleet";
    public const int ShiftsBeyondToday = 3;

    /// <summary>With few vans, stations take about a week to drift away from the opening stock.</summary>
    public const int WarmUpDays = 7;

    private const string Question = "What does one more shift buy?";

    /// <summary>The search runs every fleet several times, so it gets fewer scenarios than the figures do.</summary>
    private const int ScenariosPerSearchScenario = 3;

    /// <param name="mostShifts">Null for <see cref="ShiftsBeyondToday"/> more than today's.</param>
    /// <param name="vanHourCost">Null for the city's own price, if it has one.</param>
    public static Study Run(VariantRunner runner, RosterLimits limits, int? mostShifts, double? vanHourCost)
    {
        var city = runner.City;
        var (present, days) = PresentRoster.Of(runner);
        var shiftMinutes = limits.ShiftLengths is [var given, ..] ? given : CommonestLength(present);
        var candidates = ShiftSearch.Candidates(limits, shiftMinutes);
        var searchDays = SearchDays.Of(runner, days, sampling =>
            (
                SearchDays.Fresh(sampling, (int)Math.Ceiling((double)sampling.Count / ScenariosPerSearchScenario)),
                sampling
            )
        );
        RequireCountedShift(runner, candidates[0].ToShift(days));

        var breaks = new ShiftBreaks(city, runner.TypicalShifts);
        var search = new ShiftSearch(searchDays.Choosing, candidates, days, breaks);
        var withoutShifts = city with { Vans = [.. city.Vans.Select(van => FleetChange.WithoutShiftsOn(days, van))] };
        var series = Series(search, withoutShifts, mostShifts ?? present.Shifts.Count + ShiftsBeyondToday);
        var today = new Candidate("Today", city, present.Shifts.Count, Added: null);
        var oneMore = WithOneMore(search, today, "Today + 1 shift");

        var tried = Measure(searchDays.Measuring, [.. series, today, oneMore]);
        var fleets = new FleetComparison(tried[..^2], tried[^2], tried[^1], vanHourCost ?? city.Costs.VanHour);
        var variants = FleetVariants.Of(fleets);
        var before = variants.First(fleets.Today.Variant.IsSameTrial);
        var after = variants.First((fleets.Cheapest ?? fleets.TodayAndOneMore).Variant.IsSameTrial);
        var isChangeCheaper = fleets.Cheapest is not null && !after.IsSameTrial(before);
        return new Study(Name, Question, FleetText.Finding(fleets, searchDays.Measuring.Days), variants, before, after)
        {
            Fleets = fleets,
            Roster = isChangeCheaper ? after.City.Vans : null,
            Assumptions =
            [
                FleetText.Prices(city, fleets.VanHourCost),
                .. FleetText.Method(city, candidates, days, searchDays),
                .. breaks.Assumptions,
            ],
        };
    }

    private static int CommonestLength(DayRoster roster) =>
        PresentRoster.ShiftLengths(roster).CountBy(minutes => minutes).MaxBy(sameLength => sameLength.Value).Key;

    private static void RequireCountedShift(VariantRunner runner, Shift shift)
    {
        if (HoursPerDay(runner, [shift]) > 0)
            return;
        throw new InputException(
            $"--days: shifts are added on {StudyText.Days(shift.Days)}, and no such day follows the warm-up. "
                + "Give --days 7."
        );
    }

    private static List<Candidate> Series(ShiftSearch search, CityDefinition withoutShifts, int mostShifts)
    {
        List<Candidate> series = [new("No shift", withoutShifts, Shifts: 0, Added: null)];
        for (var shifts = 1; shifts <= mostShifts; shifts++)
            series.Add(WithOneMore(search, series[^1], $"{StudyText.Count(shifts, "shift")} in all"));
        return series;
    }

    private static Candidate WithOneMore(ShiftSearch search, Candidate fleet, string label)
    {
        var (shift, city) = search.AddBest($"Choosing hours: {label}", fleet.City);
        return new Candidate(label, city, fleet.Shifts + 1, shift);
    }

    /// <param name="candidates">One with an added shift follows the one that it was added to.</param>
    private static List<TriedFleet> Measure(VariantRunner runner, List<Candidate> candidates)
    {
        var changes = candidates.ConvertAll(candidate => new CandidateChange(candidate.Label, candidate.City));
        var tried = new List<TriedFleet>();
        foreach (var (candidate, variant) in candidates.Zip(runner.Try("Measuring on fresh days", changes)))
        {
            var vanHours = HoursPerDay(runner, candidate.City.Vans.SelectMany(van => van.Shifts));
            var added = candidate.Added is { } shift ? new AddedShift(shift, To: tried[^1]) : null;
            tried.Add(new TriedFleet(variant, candidate.Shifts, vanHours) { Added = added });
        }
        return tried;
    }

    /// <summary>Over the same days as the figures, so that a weekday shift is not paid for at the weekend.</summary>
    private static double HoursPerDay(VariantRunner runner, IEnumerable<Shift> shifts)
    {
        var days = runner.Days;
        var firstCounted = days.FirstDay(runner.Forecast).PlusDays(days.WarmUpDays);
        var duties = shifts.SelectMany(shift => shift.On(firstCounted, days.Days, runner.City.Calendar));
        return (double)duties.Sum(duty => duty.To - duty.From) / Seconds.PerHour / days.Days;
    }

    private sealed record Candidate(string Label, CityDefinition City, int Shifts, Shift? Added);
}
