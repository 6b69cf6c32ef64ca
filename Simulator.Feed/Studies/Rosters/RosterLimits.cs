namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>What the planner allows, in minutes. Where null, the city's present roster sets it.</summary>
internal sealed record RosterLimits
{
    public int? Budget { get; init; }

    /// <summary>The lengths of shift to try.</summary>
    public IReadOnlyList<int> Lengths { get; init; } = [];

    public int EarliestStart { get; init; } = 5 * 60;

    /// <summary>Past a day's minutes, it is on the next day.</summary>
    public int LatestEnd { get; init; } = Turn.DayMinutes;

    public int? VansAtOnce { get; init; }

    public bool Allow(Turn turn) => turn.Start >= EarliestStart && turn.End <= LatestEnd;
}
