using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>Searches for the best times to put the same van-hours to work.</summary>
internal static class RosterStudy
{
    private const int UsualShiftMinutes = 8 * 60;
    private const int Finalists = 3;

    public static Study Run(VariantRunner lab, RosterLimits limits)
    {
        // The shifts of the first simulated day are rearranged, on all the days that they are worked. Other shifts stay.
        var first = lab.Sampling.FirstDay(lab.Forecast);
        var movable = lab
            .City.Vans.SelectMany(van => van.Shifts)
            .Where(shift => shift.StartsOn(first, lab.City.Calendar))
            .ToList();
        var days =
            movable.Count == 0 ? ShiftDays.Every : movable.Select(shift => shift.Days).Aggregate((a, b) => a & b);
        var present = new DayRoster(movable.Select(Turn.Of));
        var budget = limits.Budget ?? present.Turns.Sum(turn => turn.Minutes);
        if (budget == 0)
        {
            throw new InputException(
                $"{lab.City.Name} has no shift on that kind of day. Give the hours to spend with --van-hours."
            );
        }

        var lengths =
            limits.Lengths.Count > 0
                ? limits.Lengths
                : [.. present.Turns.Select(turn => turn.Minutes).DefaultIfEmpty(UsualShiftMinutes).Distinct()];
        var atOnce = limits.VansAtOnce
            ?? Math.Max(lab.City.Vans.Count, limits.Budget is null ? 0 : (budget + lengths.Max() - 1) / lengths.Max());
        var fleet = Fleet(lab.City, days, atOnce);

        var search = new RosterSearch(
            limits,
            roster => Staffed(roster) is not null,
            (title, rosters) =>
                lab.Try(title, rosters.ConvertAll(Proposed)).Select(variant => Cost(variant.Result, lab.City.Costs))
        );
        var ranked = search.Run(budget, lengths, present);
        if (ranked.Count == 0)
        {
            throw new InputException(
                $"No roster of {budget / 60.0:0.#} van-hours keeps these limits. Allow more with --earliest, --latest, --max-vans or --shift-hours."
            );
        }

        // The winner of many tries had luck on its side, so what is reported comes from days that the search never saw.
        var fresh = lab with
        {
            Sampling = lab.Sampling with { Seed = unchecked(lab.Sampling.Seed + 1), Count = 2 * lab.Sampling.Count },
        };
        var variants = fresh.Compare("Checking on fresh days", ranked.Take(Finalists).Select(Proposed));
        var best = variants[1];
        var finding =
            ranked[0].Key == present.Key
                ? $"None of the {ranked.Count} rosters tried beats the present one."
                : $"Rostering {best.Label} {Findings.Effect(best, variants[0])}.";
        return new Study("roster", "When should the vans work?", finding, variants, variants[0], best)
        {
            Roster = best.City.Vans,
            Assumptions =
            [
                $"{ranked.Count} rosters were tried, of at most {budget / 60.0:0.#} van-hours a day in shifts of {string.Join(" or ", lengths.Select(length => $"{length / 60.0:0.#}"))} hours, "
                    + $"within {Findings.Times(new Turn(limits.EarliestStart, limits.LatestEnd - limits.EarliestStart).On(days))} and with at most {Findings.Count(atOnce, "van")} at once.",
                $"They were ranked by the city's costs, on the scenarios below. The figures come from {fresh.Sampling.Count} other scenarios, which the search did not see.",
            ],
        };

        List<Van>? Staffed(DayRoster roster) =>
            roster.Staff(fleet[..atOnce], days) is { } working ? [.. working, .. fleet[atOnce..]] : null;

        CandidateChange Proposed(DayRoster roster) =>
            new(
                roster.Key,
                lab.City with
                {
                    Vans =
                    [
                        .. Staffed(roster)!.Where((van, index) => van.Shifts.Count > 0 || index < lab.City.Vans.Count),
                    ],
                },
                ("vanHours", roster.Turns.Sum(turn => turn.Minutes) / 60.0)
            );
    }

    /// <summary>The city's vans with what they work on other days, and more of the usual size if that many are allowed.</summary>
    private static List<Van> Fleet(CityDefinition city, ShiftDays rearranged, int atOnce) =>
        [
            .. city.Vans.Select(van =>
                van with
                {
                    Shifts =
                    [
                        .. van
                            .Shifts.Select(shift => shift with { Days = shift.Days & ~rearranged })
                            .Where(shift => shift.Days != 0),
                    ],
                }
            ),
            .. Enumerable
                .Range(1, atOnce + city.Vans.Count)
                .Select(number => $"van-{number}")
                .Except(city.Vans.Select(van => van.Id))
                .Take(Math.Max(0, atOnce - city.Vans.Count))
                .Select(id => new Van(id, Fleets.UsualCapacity(city), [])),
        ];

    private static double Cost(Result result, Costs costs) =>
        costs.LostRental * result[Metric.LostRentals].Mean
        + costs.LostReturn * result[Metric.LostReturns].Mean
        + costs.HourEmpty * result[Metric.HoursEmpty].Mean
        + costs.HourFull * result[Metric.HoursFull].Mean
        + costs.Km * result[Metric.Km].Mean;
}
