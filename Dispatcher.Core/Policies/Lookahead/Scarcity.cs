using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The horizon and the prices that follow from how scarce van time is. Where vans have time to spare, they are the
/// <see cref="Tuning"/>'s own. The scarcer the vans, the longer a station waits, and the more a van's time is worth.
/// </summary>
internal sealed record Scarcity
{
    private const float LeastSlowness = 0.5f;
    private const float MostSlowness = 4;

    /// <summary>1 where vans have time to spare. 4 where they have a quarter of that time.</summary>
    public required float Level { get; init; }

    /// <summary>The time constant by which a table discounts the future while a van is on duty.</summary>
    public required float OnDutyHours { get; init; }

    public required float OffDutyHours { get; init; }

    /// <summary>How many stations a van on duty gives the chance of a visit each hour.</summary>
    public required float ReachPerHour { get; init; }

    /// <summary>What that later visit will cost.</summary>
    public required float VisitPrice { get; init; }

    /// <summary>What a second of driving, parking or handling takes from the van's other work.</summary>
    public required float SecondPrice { get; init; }

    /// <summary>The time constant by which a route discounts its later stops.</summary>
    public required float RouteMinutes { get; init; }

    /// <summary>What a route must gain to replace the next stop that the driver has been shown.</summary>
    public required float ChangePrice { get; init; }

    /// <summary>
    /// The share of the forecast's riders that a table counts on. A station that waits days for a van should not be
    /// left to riders who may not come.
    /// </summary>
    public required float RiderShare { get; init; }

    /// <summary>From 0, where vans have time to spare, towards 1.</summary>
    public float Shortfall => 1 - 1 / Level;

    public static Scarcity Of(Workload work, Prices prices, Tuning tuning)
    {
        var level = Math.Clamp(work.Pressure / tuning.EasyPressure, 1, tuning.MostScarcity);
        // Square roots are the same on every platform, which other powers are not.
        var root = MathF.Sqrt(level);
        var slowness = Math.Clamp(work.VisitMinutes / tuning.UsualVisitMinutes, LeastSlowness, MostSlowness);
        // Where the operator prices stops or driving above the default, visits are rarer, and each must last longer.
        var extraPrice = Math.Max(0, prices.OfVisit(work.VisitKm) - Prices.Default.OfVisit(work.VisitKm));
        var visitPrice = tuning.VisitPrice * root + extraPrice;
        var rarity = MathF.Sqrt(visitPrice / (tuning.VisitPrice * root));
        return new Scarcity
        {
            Level = level,
            OnDutyHours = tuning.OnDutyHours * level * rarity,
            OffDutyHours = tuning.OffDutyHours * root * MathF.Sqrt(root) * rarity,
            ReachPerHour = tuning.ReachPerHour / slowness / MathF.Sqrt(root),
            VisitPrice = visitPrice,
            SecondPrice = tuning.VisitTimePrice * (level - 1) / (work.VisitMinutes * Seconds.PerMinute),
            RouteMinutes = tuning.RouteMinutes * slowness * root,
            ChangePrice = tuning.ChangePrice * level,
            RiderShare = 1 - tuning.MostRiderDoubt * (1 - 1 / level),
        };
    }
}
