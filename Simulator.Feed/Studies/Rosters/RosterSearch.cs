namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>Tries a spread of rosters, and then moves shifts of the best one about for as long as that helps.</summary>
/// <param name="fits">Whether the fleet can work a roster.</param>
/// <param name="judge">Gives the cost of each roster of a batch.</param>
internal sealed class RosterSearch(
    RosterLimits limits,
    Predicate<DayRoster> fits,
    Func<string, List<DayRoster>, IEnumerable<double>> judge
)
{
    private const int Hour = 60;
    private const int MostRounds = 5;

    /// <summary>A smaller gain is as likely luck, and would only make the roster more ragged.</summary>
    private const double LeastGain = 0.01;

    private readonly Dictionary<string, (DayRoster Roster, double Cost)> tried = [];

    /// <summary>Every roster tried, the best first. Empty if none keeps the limits.</summary>
    public List<DayRoster> Run(int budget, IEnumerable<int> lengths, DayRoster present)
    {
        var seeds = lengths.SelectMany(length => Seeds(budget, length));
        Try(
            "Trying rosters",
            present.Turns.Sum(turn => turn.Minutes) == budget
            && present.Turns.All(turn => lengths.Contains(turn.Minutes))
                ? seeds.Prepend(present)
                : seeds
        );
        if (tried.Count == 0)
            return [];
        var best = tried.Values.MinBy(entry => entry.Cost);
        for (var round = 1; round <= MostRounds; round++)
        {
            Try($"Refining, round {round} of at most {MostRounds}", Moves(best.Roster));
            var next = tried.Values.MinBy(entry => entry.Cost);
            if (next.Cost > (1 - LeastGain) * best.Cost)
                break;
            best = next;
        }
        return
        [
            .. tried
                .Values.OrderBy(entry => entry.Roster != best.Roster)
                .ThenBy(entry => entry.Cost)
                .Select(entry => entry.Roster),
        ];
    }

    /// <summary>
    /// Each shift alone, and each group of equal shifts, an hour earlier or later; and each shift alone to another's start.
    /// </summary>
    private static IEnumerable<DayRoster> Moves(DayRoster roster)
    {
        foreach (var turn in roster.Turns.Distinct())
        {
            var others = roster.Turns.ToList();
            others.Remove(turn);
            foreach (
                var start in roster.Turns.Select(other => other.Start).Concat([turn.Start - Hour, turn.Start + Hour])
            )
            {
                yield return new DayRoster([.. others, turn with { Start = start }]);
            }

            foreach (var by in (int[])[-Hour, Hour])
            {
                yield return new DayRoster(
                    roster.Turns.Select(other => other == turn ? turn with { Start = turn.Start + by } : other)
                );
            }
        }
    }

    /// <summary>The shifts in an early and a late group, or spread evenly, with the day's ends drawn in by up to two hours.</summary>
    private IEnumerable<DayRoster> Seeds(int budget, int length)
    {
        List<int> minutes = [.. Enumerable.Repeat(length, budget / length)];
        if (budget % length >= Hour)
            minutes.Add(budget % length);
        foreach (
            var (early, late) in from a in Enumerable.Range(0, 3)
            from b in Enumerable.Range(0, 3)
            select (limits.EarliestStart + a * Hour, limits.LatestEnd - b * Hour)
        )
        {
            foreach (var inEarly in (int[])[minutes.Count / 2, (minutes.Count + 1) / 2])
                yield return new DayRoster(minutes.Select((own, i) => new Turn(i < inEarly ? early : late - own, own)));
            if (minutes.Count > 2 && early - limits.EarliestStart == limits.LatestEnd - late)
            {
                yield return new DayRoster(
                    minutes.Select(
                        (own, i) => new Turn(early + (late - own - early) * i / (minutes.Count - 1) / 30 * 30, own)
                    )
                );
            }
        }
    }

    private void Try(string title, IEnumerable<DayRoster> rosters)
    {
        var fresh = rosters
            .Where(roster =>
                roster.Turns.Count > 0
                && roster.Turns.All(limits.Allow)
                && fits(roster)
                && !tried.ContainsKey(roster.Key)
            )
            .DistinctBy(roster => roster.Key)
            .ToList();
        foreach (var (roster, cost) in fresh.Zip(fresh.Count == 0 ? [] : judge(title, fresh)))
            tried[roster.Key] = (roster, cost);
    }
}
