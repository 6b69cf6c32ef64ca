namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The constants of <c>lookahead</c>: one set for every city. Prices are in lost requests. The horizons and prices are
/// for vans with time to spare, and <see cref="Scarcity"/> scales them.
/// </summary>
/// <remarks>
/// Chance alone moves a city's figures by some percent, so judge a change with the <c>validate</c> benchmark.
/// </remarks>
internal sealed record Tuning
{
    /// <summary>
    /// Riders come in groups: this share of all traffic is added to the chance of both a rise and a fall.
    /// </summary>
    public float Burstiness { get; init; } = 0.15f;

    /// <summary>The same allowance, per slot, for riders whom the history does not foresee at all.</summary>
    public float LeastChurn { get; init; } = 0.035f;

    /// <summary>The time constant by which a table discounts the future while a van is on duty.</summary>
    public float OnDutyHours { get; init; } = 8;

    public float OffDutyHours { get; init; } = 16;

    /// <summary>
    /// How many stations a van on duty gives the chance of a visit each hour: its stops, over the share that need one.
    /// </summary>
    public float ReachPerHour { get; init; } = 40;

    /// <summary>What that later visit will cost.</summary>
    public float VisitPrice { get; init; } = 1.1f;

    /// <summary>The time constant by which a route discounts its later stops.</summary>
    public float RouteMinutes { get; init; } = 28;

    /// <summary>Up to this <see cref="Workload.Pressure"/>, vans have time to spare.</summary>
    public float EasyPressure { get; init; } = 0.5f;

    public float MostScarcity { get; init; } = 12;

    /// <summary>The length of visit that <see cref="ReachPerHour"/> and <see cref="RouteMinutes"/> suit.</summary>
    public float UsualVisitMinutes { get; init; } = 8;

    /// <summary>The price of the van time of a usual visit, for each level of scarcity above the first.</summary>
    public float VisitTimePrice { get; init; } = 0.45f;

    /// <summary>The share of the forecast's riders that the tables do not count on, where vans are scarcest.</summary>
    public float MostRiderDoubt { get; init; } = 0.4f;

    /// <summary>The time constant by which fines are discounted.</summary>
    public float FineHours { get; init; } = 10;

    /// <summary>The share of the expected fines that counts. The rest can still be met once the risk shows.</summary>
    public float FineShare { get; init; } = 0.3f;

    /// <summary>To replace the next stop shown, a route must also gain this share of that station's fines.</summary>
    public float ChangeShareOfFines { get; init; } = 0.3f;

    public float BikePrice { get; init; } = 0.008f;

    /// <summary>What a route must gain to leave the driver with nothing to move at the stop under way.</summary>
    public float IdleStopPrice { get; init; } = 0.1f;

    /// <summary>A van is not sent back to a station that it left less than this long before.</summary>
    public int RevisitMinutes { get; init; } = 23;

    /// <summary>What it is worth to collect a broken bike: a stand freed now, and a bike back later.</summary>
    public float BrokenPrice { get; init; } = 0.5f;

    /// <summary>What a route must gain to replace the next stop that the driver has been shown.</summary>
    public float ChangePrice { get; init; } = 0.15f;

    /// <summary>
    /// The part of another van's gain at one of its later stops that is lost if this van takes the stop.
    /// </summary>
    public float ClaimShare { get; init; } = 0.8f;

    /// <summary>The stops in a route, the pinned one included.</summary>
    public int Stops { get; init; } = 4;

    /// <summary>How many of the neediest stations are tried at every stop.</summary>
    public int Shortlist { get; init; } = 12;

    /// <summary>How many of the nearest stations are tried besides.</summary>
    public int Neighbours { get; init; } = 6;

    /// <summary>From this <see cref="Scarcity.Level"/>, the search has the wide <see cref="SearchSize"/>.</summary>
    public float WideFromScarcity { get; init; } = 2;

    /// <summary>With more vans than this, a wide search for each would make a decision too slow.</summary>
    public int WideUpToVans { get; init; } = 30;

    public int WideStops { get; init; } = 7;

    public int WideShortlist { get; init; } = 24;

    public int WideLanes { get; init; } = 8;

    public int WideRoutesPerLoad { get; init; } = 3;

    /// <summary>A test mode: every chosen route is scored again from scratch, and a difference throws.</summary>
    public bool CheckScores { get; init; }
}
