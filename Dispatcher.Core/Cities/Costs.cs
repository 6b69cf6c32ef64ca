namespace BikeDispatch.Cities;

/// <summary>What the operator would pay to avoid each of these, in any one unit. Only their ratios matter.</summary>
internal sealed record Costs(
    double LostRental = 1,
    double LostReturn = 1,
    double HourEmpty = 1,
    double HourFull = 1,
    double Km = 0.14
)
{
    /// <summary>A driver should not have to park for less than this share of a lost request.</summary>
    private const double UsualStopShare = 0.15;

    /// <summary>Null if the city does not say. Use <see cref="Stop"/>.</summary>
    public double? StatedStop { get; init; }

    /// <summary>An hour of a van and its crew. Null if the city does not say, as no default would be true.</summary>
    public double? VanHour { get; init; }

    /// <summary>The mean of the four costs of bad service.</summary>
    public double ServiceUnit => (LostRental + LostReturn + HourEmpty + HourFull) / 4;

    /// <summary>The default follows the costs of service, so that it holds in any currency.</summary>
    public double Stop => StatedStop ?? UsualStopShare * ServiceUnit;

    public bool HasDefaultServiceCosts => this is { LostRental: 1, LostReturn: 1, HourEmpty: 1, HourFull: 1 };
}
