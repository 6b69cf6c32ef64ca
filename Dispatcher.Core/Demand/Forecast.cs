using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>
/// Lays a demand model on the calendar. Safe to share between threads, so that scenarios share its tables.
/// </summary>
/// <param name="assumed">The weather of any day for which none is given.</param>
internal sealed class Forecast(City city, DemandModel model, Weather assumed = Weather.Unknown)
{
    // Scenarios of several days come back to the same outlooks. A large city cannot afford to keep as many.
    private readonly int daysKept = Math.Clamp(8000 / city.Stations.Count, 3, 16);
    private readonly List<Outlook> recent = [];

    public City City => city;

    public DemandModel Model => model;

    public Weather Assumed => assumed;

    /// <summary>The same demand, for a city with the same stations but other vans, sizes or stocks.</summary>
    public Forecast With(CityDefinition changed) => new(new City(changed), model, assumed);

    public Outlook From(LocalDate date, Weather weather = Weather.Unknown)
    {
        weather = weather == Weather.Unknown ? assumed : weather;
        lock (recent)
        {
            var outlook = recent.Find(kept => kept.Date == date && kept.Weather == weather);
            if (outlook is null)
            {
                if (recent.Count == daysKept)
                    recent.RemoveAt(0);
                outlook = new Outlook(city, model, date, weather);
                recent.Add(outlook);
            }
            return outlook;
        }
    }
}
