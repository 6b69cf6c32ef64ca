namespace BikeDispatch.Cities;

/// <summary>What the simulated world adds to the plain one. The dispatcher never reads it.</summary>
internal sealed record WorldSettings
{
    /// <summary>The chance that a bike is broken when it is returned.</summary>
    public double BreakChance { get; init; }

    /// <summary>From reaching the depot to being back in its stock.</summary>
    public double RepairHours { get; init; } = 24;

    /// <summary>The share of riders who would walk on from an empty station.</summary>
    public double WalkShare { get; init; }

    public double WalkMeters { get; init; } = 400;

    /// <summary>The standard deviation of a leg's time, over its mean.</summary>
    public double TravelSpread { get; init; }

    /// <summary>Whether a scenario opens with the rest of the shifts that began the evening before.</summary>
    public bool OpenWithNightShifts { get; init; }

    /// <summary>Null for the plain world, with instant counts and perfect drivers.</summary>
    public StreetSettings? Street { get; init; }
}
