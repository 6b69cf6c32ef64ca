using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>
/// Searches for the best times to put the same van-hours to work. The shifts of the typical day are
/// rearranged, on all the days that they are worked. Other shifts stay.
/// </summary>
internal static class RosterStudy
{
    public const string Name = "roster";

    private const string Question = "When should the vans work?";
    private const int Finalists = 3;

    public static Study Run(VariantRunner runner, RosterLimits limits)
    {
        var city = runner.City;
        var (present, days) = PresentRoster.Of(runner);
        var vanMinutes = limits.VanMinutes ?? present.VanMinutes;
        if (vanMinutes == 0)
        {
            throw new InputException(
                $"{city.Name} has no shift on that kind of day. Give the hours to spend with --van-hours."
            );
        }

        IReadOnlyList<int> shiftLengths =
            limits.ShiftLengths.Count > 0 ? limits.ShiftLengths : [.. PresentRoster.ShiftLengths(present).Distinct()];
        var vansAtOnce = limits.VansAtOnce ?? DefaultVansAtOnce(city, limits.VanMinutes, shiftLengths.Max());
        var breaks = new ShiftBreaks(runner.City, runner.TypicalShifts);
        var fleet = new RosterFleet(city, days, vansAtOnce);
        var cost = TotalCost.At(city.Costs);
        var searchDays = SearchDays.Of(runner, days, sampling =>
            (sampling, SearchDays.Fresh(sampling, 2 * sampling.Count))
        );
        var ranked = new RosterSearch(limits, fleet.CanWork, CostsOf).Run(vanMinutes, shiftLengths, present);
        if (ranked.Count == 0)
        {
            throw new InputException(
                $"No roster of {Hours(vanMinutes):0.#} van-hours keeps these limits. "
                    + "Allow more with --earliest, --latest, --max-vans or --shift-hours."
            );
        }

        var finalists = ranked.Take(Finalists).Select(ChangeTo);
        var variants = searchDays.Measuring.Compare("Checking on fresh days", finalists);
        var asItIs = variants[0];
        var best = variants[1];
        var finding =
            ranked[0].Label == present.Label
                ? $"None of the {ranked.Count} rosters tried beats the present one."
                : $"Rostering {best.Label} {StudyText.Effect(best, asItIs)}.";

        var lengthsText = string.Join(" or ", shiftLengths.Select(minutes => $"{Hours(minutes):0.#}"));
        var allowedTimes = new ShiftSpan(limits.EarliestStart, limits.LatestEnd - limits.EarliestStart).ToShift(days);
        return new Study(Name, Question, finding, variants, Before: asItIs, After: best)
        {
            Roster = best.City.Vans,
            Assumptions =
            [
                $"{ranked.Count} rosters were tried, of at most {Hours(vanMinutes):0.#} van-hours a day "
                    + $"in shifts of {lengthsText} hours, within {StudyText.Times(allowedTimes)} "
                    + $"and with at most {StudyText.Count(vansAtOnce, "van")} at once.",
                $"They were ranked by the city's costs. {searchDays.Describe()}",
                .. breaks.Assumptions,
            ],
        };

        CandidateChange ChangeTo(DayRoster roster) =>
            new(roster.Label, breaks.AddTo(fleet.CityWith(roster), days), ("vanHours", Hours(roster.VanMinutes)));

        IEnumerable<double> CostsOf(string title, List<DayRoster> rosters) =>
            searchDays.Choosing.Try(title, rosters.ConvertAll(ChangeTo)).Select(variant => variant.Result[cost].Mean);
    }

    /// <summary>The city's vans, or more if the van-minutes that were asked for make more shifts than that.</summary>
    private static int DefaultVansAtOnce(CityDefinition city, int? vanMinutes, int longestShift)
    {
        var fewestShifts = (int)Math.Ceiling((double)(vanMinutes ?? 0) / longestShift);
        return Math.Max(city.Vans.Count, fewestShifts);
    }

    private static double Hours(int minutes) => (double)minutes / ShiftSpan.MinutesPerHour;
}
