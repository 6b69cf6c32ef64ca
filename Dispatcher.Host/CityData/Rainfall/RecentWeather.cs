using BikeDispatch.Cities;
using BikeDispatch.Demand;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Today's weather and that of the last weeks, from Open-Meteo's forecast. Its archive lags by days.</summary>
/// <param name="RainyMm">The least precipitation of a rainy day.</param>
internal sealed record RecentWeather(Uri Address, double RainyMm)
{
    public const string ForecastUrl = "https://api.open-meteo.com/v1/forecast";

    /// <returns>Those of the days whose weather is known.</returns>
    public async Task<Dictionary<LocalDate, Weather>> ReadAsync(
        City city,
        LocalDate first,
        LocalDate last,
        CancellationToken cancellation
    )
    {
        const string Advice = "Check the network and --weather-url.";
        var readings = await OpenMeteo.FetchAsync(
            Address,
            city,
            first,
            last,
            NullLogger.Instance,
            cancellation,
            Advice
        );
        return new RainDays(readings)
            .Classify(RainyMm)
            .Where(day => day.Key >= first && day.Key <= last)
            .ToDictionary();
    }
}
