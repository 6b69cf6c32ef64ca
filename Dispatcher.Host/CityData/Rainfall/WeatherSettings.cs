namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>What the user says about a weather file.</summary>
/// <param name="RainyMm">The least precipitation of a rainy day.</param>
/// <param name="Place">Of a file with several places, the one to use.</param>
/// <param name="Column">The column of precipitation, if its name is unusual.</param>
internal sealed record WeatherSettings(double RainyMm, string? Place, RainUnit? Unit, string? Column)
{
    /// <summary>Climate statistics call a day wet from this amount.</summary>
    public const double UsualRainyMm = 1;
}
