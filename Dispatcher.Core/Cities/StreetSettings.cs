namespace BikeDispatch.Cities;

/// <summary>How a real street differs from the plain world. Each default is the plain world's.</summary>
internal sealed record StreetSettings
{
    /// <summary>What <c>--street</c> turns on, unless the city has settings of its own.</summary>
    public static readonly StreetSettings Realistic = new()
    {
        PollSeconds = 60,
        LagSeconds = 120,
        TapsOnly = true,
        DrivingFactor = 1.3,
        DrivingSpread = 0.25,
        ParkingFactor = 2,
        HandlingFactor = 1.5,
        LunchMinutes = 30,
    };

    /// <summary>How often the counts are polled. At 0, each station reports every change at once.</summary>
    public int PollSeconds { get; init; }

    /// <summary>How old a poll's counts are when they come.</summary>
    public int LagSeconds { get; init; }

    /// <summary>Whether counts carry the time at which they come, in place of their own.</summary>
    public bool Undated { get; init; }

    /// <summary>Whether a driver reads the count on arrival, and reports the load only when finished.</summary>
    public bool TapsOnly { get; init; }

    /// <summary>The share of stops at which such a driver taps Arrived only after the work.</summary>
    public double LateTapShare { get; init; }

    /// <summary>The share of stops at which such a driver leaves without tapping Done.</summary>
    public double ForgetShare { get; init; }

    /// <summary>The true time over the one in the city's settings, on average.</summary>
    public double DrivingFactor { get; init; } = 1;

    /// <summary>The standard deviation of a drive's time, over its mean.</summary>
    public double DrivingSpread { get; init; }

    public double ParkingFactor { get; init; } = 1;
    public double HandlingFactor { get; init; } = 1;

    /// <summary>A break that drivers take unannounced, four hours into a shift that plans none.</summary>
    public int LunchMinutes { get; init; }

    /// <summary>The pace that the vans really keep, on average.</summary>
    public Pace PaceFor(Handling assumed) =>
        new(
            DrivingFactor,
            new Handling(
                (int)Math.Round(assumed.ParkingSeconds * ParkingFactor),
                (int)Math.Round(assumed.SecondsPerBike * HandlingFactor)
            )
        );
}
