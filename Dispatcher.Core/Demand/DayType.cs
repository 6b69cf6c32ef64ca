using BikeDispatch.Time;

namespace BikeDispatch.Demand;

internal enum Weather
{
    Unknown,
    Sunny,
    Rainy,
}

/// <summary>The paper's type of day, which decides the demand.</summary>
internal readonly record struct DayType(DayKind Kind, int Month, Weather Weather = Weather.Unknown);
