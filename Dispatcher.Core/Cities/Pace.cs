namespace BikeDispatch.Cities;

/// <summary>How long the vans' work really takes, where that differs from the city's settings.</summary>
/// <param name="DrivingFactor">Multiplies every driving time, measured or by the formula.</param>
/// <param name="HomeMargin">
/// The share of the way home that is added to it, so that a slow drive is still on time.
/// </param>
internal sealed record Pace(double DrivingFactor, Handling Handling, double HomeMargin = 0)
{
    /// <summary>Exactly what the settings say.</summary>
    public static Pace Of(CityDefinition city) => new(DrivingFactor: 1, city.Handling);

    /// <summary>The city whose settings say what this pace does. It has no margin.</summary>
    public CityDefinition ApplyTo(CityDefinition city) =>
        city with
        {
            Travel = city.Travel with { SpeedKmh = city.Travel.SpeedKmh / DrivingFactor },
            Roads = [.. city.Roads.Select(road => road with { Seconds = DrivingSeconds(road.Seconds) })],
            Handling = Handling,
        };

    /// <summary>Rounds up. The allowance keeps a rounding error from adding a whole second.</summary>
    public int DrivingSeconds(double assumedSeconds) => (int)Math.Ceiling(assumedSeconds * DrivingFactor - 1e-6);
}
