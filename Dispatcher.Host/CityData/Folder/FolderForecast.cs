using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

internal static class FolderForecast
{
    /// <summary>If demand is needed, the folder must have it. If not, the forecast has no trips.</summary>
    public static Forecast ReadForecast(
        this CityFolder folder,
        bool needed,
        Weather? weather = null,
        ILogger? log = null
    )
    {
        var city = folder.City;
        if (!needed)
        {
            return new Forecast(
                city,
                DemandModel.Always(new DayRates(city.Stations.Count)),
                weather ?? Weather.Unknown
            );
        }

        var model = folder.ReadDemand()
            ?? throw new InputException(
                $"{city.Name} has {city.Stations.Count} stations but no demand yet. "
                    + "Run `bikedispatch fit` for this city, with --trips FILE... or --stock-history FILE."
            );
        if (weather is not null && !model.KnowsWeather)
        {
            log?.Warn(
                "--weather changes nothing, because the demand was fitted without weather. "
                    + "Run `bikedispatch fit` with --weather."
            );
        }

        return new Forecast(city, model, weather ?? Weather.Unknown);
    }
}
