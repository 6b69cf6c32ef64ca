namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>What the planner allows, in minutes. Where null or empty, the city's present roster sets it.</summary>
internal sealed record RosterLimits
{
    /// <summary>Of all the shifts of a day together.</summary>
    public int? VanMinutes { get; init; }

    /// <summary>The lengths of shift to try.</summary>
    public IReadOnlyList<int> ShiftLengths { get; init; } = [];

    public int EarliestStart { get; init; } = 5 * ShiftSpan.MinutesPerHour;

    /// <summary>More than a day's minutes is a time on the next day.</summary>
    public int LatestEnd { get; init; } = ShiftSpan.MinutesPerDay;

    public int? VansAtOnce { get; init; }

    public bool Allow(ShiftSpan shift) => shift.Start >= EarliestStart && shift.End <= LatestEnd;
}
