using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>What one place reported for a day, or for a shorter period.</summary>
/// <param name="At">The day, or the end of the period, on the city's clock.</param>
/// <param name="Amount">Precipitation, or null if it was not measured.</param>
/// <param name="IsWet">Whether its description says rain or snow. Null if it has no description.</param>
internal readonly record struct RainReading(string Place, LocalDateTime At, double? Amount, bool? IsWet);
