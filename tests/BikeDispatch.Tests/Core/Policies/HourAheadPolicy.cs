using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Core.Policies;

/// <summary>Sends each van to the nearest station that will be empty or full in an hour, to bring it to half.</summary>
internal sealed class HourAheadPolicy : IPolicy
{
    public void Replan(Epoch epoch)
    {
        foreach (var tour in epoch.Tours.Where(tour => tour.Due))
        {
            // A van that is under way keeps its stop. Plan the one after it.
            tour.Rewrite(tour.PublishedPinnedBikes);
            var wanted = epoch
                .City.StationPlaces.Where(station => RunsOut(epoch, station) && !IsTaken(epoch, station))
                .OrderBy(tour.ArrivalAt);
            foreach (var station in wanted)
            {
                var bikes = epoch.Stock.Stands(station) / 2 - (int)InAnHour(epoch, station);
                if (tour.Add(station, bikes))
                    break;
            }
        }
    }

    private static bool RunsOut(Epoch epoch, Place station)
    {
        var bikes = InAnHour(epoch, station);
        return bikes < 1 || bikes > epoch.Stock.Stands(station) - 1;
    }

    private static bool IsTaken(Epoch epoch, Place station) =>
        epoch.Tours.Any(tour => tour.Stops.Any(stop => stop.Place == station));

    private static float InAnHour(Epoch epoch, Place station)
    {
        var forecast = new StockForecast(epoch.Outlook, station, epoch.Stock.Stands(station));
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var then = epoch.Outlook.SlotsTo(epoch.Now + Seconds.PerHour);
        return forecast.StockAt(then, epoch.Stock.Bikes(station), now);
    }
}
