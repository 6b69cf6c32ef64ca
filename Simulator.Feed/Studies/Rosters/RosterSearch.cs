namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>Tries a range of rosters, and then moves the shifts of the best one for as long as that helps.</summary>
/// <param name="fleetCanWork">Whether there are enough vans for a roster.</param>
/// <param name="costsOf">Gives the cost of each roster of a batch, under a title for the progress bar.</param>
internal sealed class RosterSearch(
    RosterLimits limits,
    Predicate<DayRoster> fleetCanWork,
    Func<string, List<DayRoster>, IEnumerable<double>> costsOf
)
{
    private const int Hour = ShiftSpan.MinutesPerHour;
    private const int HalfHour = Hour / 2;
    private const int MostRounds = 5;

    /// <summary>A gain of a smaller share of the cost may be luck, and would only make the roster less tidy.</summary>
    private const double LeastGain = 0.01;

    /// <summary>How much later than allowed the first rosters start, and how much earlier they end.</summary>
    private static readonly int[] Margins = [0, Hour, 2 * Hour];

    private readonly Dictionary<string, TriedRoster> triedByLabel = [];

    /// <summary>Every roster tried, the best first. Empty if none keeps the limits.</summary>
    public List<DayRoster> Run(int vanMinutes, IReadOnlyList<int> shiftLengths, DayRoster present)
    {
        var firstRosters = shiftLengths.SelectMany(length => FirstRosters(vanMinutes, length)).ToList();
        if (present.VanMinutes == vanMinutes && present.Shifts.All(shift => shiftLengths.Contains(shift.Minutes)))
            firstRosters.Insert(0, present);
        Try("Trying rosters", firstRosters);
        if (triedByLabel.Count == 0)
            return [];

        var best = Cheapest();
        for (var round = 1; round <= MostRounds; round++)
        {
            Try($"Refining, round {round} of at most {MostRounds}", Neighbours(best.Roster));
            var next = Cheapest();
            if (next.Cost > (1 - LeastGain) * best.Cost)
                break;
            best = next;
        }
        var others = triedByLabel.Values.Where(tried => tried != best).OrderBy(tried => tried.Cost);
        return [best.Roster, .. others.Select(tried => tried.Roster)];
    }

    /// <summary>
    /// The rosters with one shift moved to another's start, or an hour earlier or later; and those with a group of
    /// equal shifts moved by an hour.
    /// </summary>
    private static IEnumerable<DayRoster> Neighbours(DayRoster roster)
    {
        foreach (var shift in roster.Shifts.Distinct())
        {
            var others = roster.Shifts.ToList();
            others.Remove(shift);
            int[] anHourAway = [shift.Start - Hour, shift.Start + Hour];
            foreach (var start in roster.Shifts.Select(other => other.Start).Concat(anHourAway))
                yield return new DayRoster([.. others, shift with { Start = start }]);

            foreach (var start in anHourAway)
            {
                var moved = shift with { Start = start };
                yield return new DayRoster(roster.Shifts.Select(other => other == shift ? moved : other));
            }
        }
    }

    /// <summary>The first shifts start the day, and the others end it.</summary>
    private static DayRoster EarlyAndLate(List<int> lengths, int earlyCount, int dayStart, int dayEnd) =>
        new(lengths.Select((length, i) => new ShiftSpan(i < earlyCount ? dayStart : dayEnd - length, length)));

    /// <summary>The starts are spread evenly, and rounded down to whole half hours after the first.</summary>
    private static DayRoster Staggered(List<int> lengths, int dayStart, int dayEnd)
    {
        var shifts = new List<ShiftSpan>();
        foreach (var (index, length) in lengths.Index())
        {
            var delay = (dayEnd - length - dayStart) * index / (lengths.Count - 1);
            shifts.Add(new ShiftSpan(dayStart + delay / HalfHour * HalfHour, length));
        }
        return new DayRoster(shifts);
    }

    private IEnumerable<DayRoster> FirstRosters(int vanMinutes, int shiftLength)
    {
        var (wholeShifts, minutesLeft) = Math.DivRem(vanMinutes, shiftLength);
        List<int> lengths = [.. Enumerable.Repeat(shiftLength, wholeShifts)];
        if (minutesLeft >= Hour)
            lengths.Add(minutesLeft);

        foreach (var startMargin in Margins)
        {
            foreach (var endMargin in Margins)
            {
                var dayStart = limits.EarliestStart + startMargin;
                var dayEnd = limits.LatestEnd - endMargin;
                yield return EarlyAndLate(lengths, earlyCount: lengths.Count / 2, dayStart, dayEnd);
                yield return EarlyAndLate(lengths, earlyCount: (lengths.Count + 1) / 2, dayStart, dayEnd);
                if (lengths.Count > 2 && startMargin == endMargin)
                    yield return Staggered(lengths, dayStart, dayEnd);
            }
        }
    }

    private void Try(string title, IEnumerable<DayRoster> rosters)
    {
        var untried = rosters
            .Where(roster => IsAllowed(roster) && !triedByLabel.ContainsKey(roster.Label))
            .DistinctBy(roster => roster.Label)
            .ToList();
        if (untried.Count == 0)
            return;
        foreach (var (roster, cost) in untried.Zip(costsOf(title, untried)))
            triedByLabel[roster.Label] = new TriedRoster(roster, cost);
    }

    private bool IsAllowed(DayRoster roster) =>
        roster.Shifts.Count > 0 && roster.Shifts.All(limits.Allow) && fleetCanWork(roster);

    private TriedRoster Cheapest() => triedByLabel.Values.MinBy(tried => tried.Cost)!;

    private sealed record TriedRoster(DayRoster Roster, double Cost);
}
