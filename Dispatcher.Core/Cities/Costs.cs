namespace BikeDispatch.Cities;

/// <summary>What the operator would pay to avoid each of these, in any one unit. Only their ratios matter.</summary>
internal sealed record Costs(
    double LostRental = 1,
    double LostReturn = 1,
    double HourEmpty = 1,
    double HourFull = 1,
    double Km = 0.14
);
