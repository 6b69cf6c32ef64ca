using BikeDispatch.Demand;
using BikeDispatch.Host.Files;

namespace BikeDispatch.Host.Commands;

internal static class Forecasts
{
    /// <summary>Reads a city's demand only if it is needed, and then insists on it.</summary>
    public static Forecast ReadForecast(this CityFolder folder, bool needed)
    {
        var city = folder.City;
        var model = !needed
            ? DemandModel.Always(new DayRates(city.Stations.Count))
            : folder.ReadDemand() ?? throw new InputException($"{city.Name} has no demand yet. Put past trips in its folder as history.csv.");
        return new Forecast(city, model);
    }
}
