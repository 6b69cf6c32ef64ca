using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Policies;

/// <summary>
/// What a driver does unaided: go to the nearest station that is under a fifth or over four fifths full, and bring it
/// towards half. It must be one that the van can help, and not another van's stop.
/// </summary>
internal sealed class GreedyPolicy : IPolicy
{
    private readonly HashSet<Place> otherVansStops = [];

    public void Replan(Epoch epoch)
    {
        foreach (var tour in epoch.Tours)
        {
            var startsLater = !tour.Report.OnDuty && tour.Duty.From > epoch.Now;
            if (!tour.Due || startsLater)
                continue;
            if (tour.Report.Pinned)
            {
                tour.Rewrite(
                    epoch.IsMidStop(tour) ? tour.PublishedPinnedBikes : epoch.Stock.BikesToHalf(tour.Report.Place)
                );
                continue;
            }
            tour.Rewrite();
            if (NearestInNeed(epoch, tour) is { } station)
                tour.Add(station, epoch.Stock.BikesToHalf(station));
        }
    }

    private static bool CanHelp(Tour tour, Place station, StockView stock)
    {
        if (5 * stock.Bikes(station) < stock.Stands(station))
            return tour.EndLoad > 0;
        return 5 * stock.Bikes(station) > 4 * stock.Stands(station) && tour.EndLoad < tour.Capacity;
    }

    /// <summary>A station with a higher priority comes before a nearer one.</summary>
    private Place? NearestInNeed(Epoch epoch, Tour tour)
    {
        otherVansStops.Clear();
        foreach (var other in epoch.Tours)
        {
            if (other != tour && other.Stops.Count > 0 && (other.Report.OnDuty || !tour.Report.OnDuty))
                otherVansStops.Add(other.Stops[0].Place);
        }

        var stock = epoch.Stock;
        Place? best = null;
        var bestPriority = 0;
        var bestArrival = Moment.Never;
        foreach (var station in epoch.City.StationPlaces)
        {
            if (!CanHelp(tour, station, stock) || stock.BikesToHalf(station) == 0 || otherVansStops.Contains(station))
                continue;
            var arrival = tour.ArrivalAt(station);
            var priority = stock.Priority(station);
            var isBetter = priority > bestPriority || (priority == bestPriority && arrival < bestArrival);
            if (isBetter && tour.TimeForBikes(station, arrival) > 0)
            {
                best = station;
                bestPriority = priority;
                bestArrival = arrival;
            }
        }
        return best;
    }
}
