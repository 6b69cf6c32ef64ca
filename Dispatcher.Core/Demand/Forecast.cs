using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>Lays a demand model on the calendar. Safe to share between threads, so that scenarios share its tables.</summary>
internal sealed class Forecast(City city, DemandModel model)
{
    private const int DaysKept = 3;

    private readonly List<Outlook> recent = [];

    public City City => city;

    public DemandModel Model => model;

    public Outlook From(LocalDate date, Weather weather = Weather.Unknown)
    {
        lock (recent)
        {
            var outlook = recent.Find(kept => kept.Date == date && kept.Weather == weather);
            if (outlook is null)
            {
                if (recent.Count == DaysKept)
                    recent.RemoveAt(0);
                recent.Add(outlook = new Outlook(city, model, date, weather));
            }
            return outlook;
        }
    }
}
