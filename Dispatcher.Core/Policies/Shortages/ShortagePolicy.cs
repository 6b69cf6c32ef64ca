using System.Runtime.InteropServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Shortages;

/// <summary>
/// Algorithm 1 of Angelelli, Chiari, Mor and Speranza, "A simulation framework for a station-based bike-sharing
/// system". What the paper leaves open is decided in docs/policies.md.
/// </summary>
internal sealed class ShortagePolicy(ShortageOrder order = ShortageOrder.Gsta, int alertness = 1) : IPolicy
{
    private const int MostStops = 6;
    private const int SecondsPastLastShift = 3 * Seconds.PerHour;

    private readonly List<ExpectedShortage> shortages = [];
    private readonly List<Stop> pinnedStops = [];

    public void Replan(Epoch epoch)
    {
        var horizon = HorizonOf(epoch);
        var depotBikes = ReevaluatePinnedStops(epoch, horizon);
        RankRemainingStations(epoch, horizon);
        foreach (var shortage in shortages)
        {
            var search = new InterventionSearch(
                epoch,
                ForecastOf(epoch, shortage.Station, horizon),
                shortage,
                depotBikes
            );
            var anyTourHasRoom = false;
            foreach (var tour in epoch.Tours)
            {
                if (tour.Stops.Count >= MostStops)
                    continue;
                anyTourHasRoom = true;
                search.Consider(tour);
            }
            if (!anyTourHasRoom)
                break;
            if (search.Best is not { } best)
                continue;

            if (best.BikesAtDepot != 0 && best.Tour.Add(Place.Depot, best.BikesAtDepot))
                depotBikes += Math.Min(0, best.BikesAtDepot);
            best.Tour.Add(shortage.Station, best.Bikes, notBefore: best.ArriveAt);
        }
    }

    /// <summary>The slot up to which shortages count: midnight, or some hours after the last shift.</summary>
    private static int HorizonOf(Epoch epoch)
    {
        var until = epoch.Outlook.Midnight;
        foreach (var tour in epoch.Tours)
            until = Moment.Max(until, tour.Duty.To + SecondsPastLastShift);
        return Math.Min(Outlook.Slots, (int)epoch.Outlook.SlotsTo(until));
    }

    private ShortageForecast ForecastOf(Epoch epoch, Place station, int horizon) =>
        new(epoch.Outlook, station, epoch.Stock.Stands(station), alertness, horizon);

    /// <returns>The depot's bikes that no van has yet been promised.</returns>
    private int ReevaluatePinnedStops(Epoch epoch, int horizon)
    {
        pinnedStops.Clear();
        var depotBikes = epoch.Stock.Bikes(Place.Depot);
        foreach (var tour in epoch.Tours)
        {
            if (!tour.Report.Pinned)
            {
                tour.Rewrite();
                depotBikes -= tour.Report.OnDuty ? 0 : tour.Report.Cargo.Bikes;
            }
            else if (tour.Report.Place.IsDepot)
            {
                tour.Rewrite(Math.Max(tour.PublishedPinnedBikes, -Math.Max(0, depotBikes)));
                depotBikes += Math.Min(0, tour.Stops[0].Bikes);
            }
            else
            {
                tour.Rewrite(IdealBikesAtPinnedStop(epoch, tour, horizon));
                pinnedStops.Add(tour.Stops[0]);
            }
        }
        return Math.Max(0, depotBikes);
    }

    private int IdealBikesAtPinnedStop(Epoch epoch, Tour tour, int horizon)
    {
        var station = tour.Report.Place;
        var otherVansStops = pinnedStops.FindAll(stop => stop.Place == station);
        otherVansStops.Sort((a, b) => a.ArriveAt.CompareTo(b.ArriveAt));

        var forecast = ForecastOf(epoch, station, horizon);
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var at = epoch.Outlook.SlotsTo(Moment.Max(epoch.Now, tour.ReadyAt));
        var stock = forecast.Stock.StockAt(
            at,
            epoch.Stock.Bikes(station),
            now,
            CollectionsMarshal.AsSpan(otherVansStops)
        );
        var ideal = forecast.BestStock(at) - (int)MathF.Round(stock);

        // Once at work, a driver is not told to put back what was just taken.
        return epoch.IsMidStop(tour) && ideal * tour.PublishedPinnedBikes <= 0 ? 0 : ideal;
    }

    private void RankRemainingStations(Epoch epoch, int horizon)
    {
        shortages.Clear();
        var stock = epoch.Stock;
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        foreach (var station in epoch.City.StationPlaces)
        {
            if (ForecastOf(epoch, station, horizon).First(stock.Bikes(station), now) is { } first && !IsPinned(station))
                shortages.Add(first);
        }
        shortages.Sort(ByPriorityThenUrgency);

        int ByPriorityThenUrgency(ExpectedShortage a, ExpectedShortage b)
        {
            var byPriority = stock.Priority(b.Station) - stock.Priority(a.Station);
            return byPriority != 0 ? byPriority : order.Compare(a, b);
        }
    }

    private bool IsPinned(Place station)
    {
        foreach (var stop in pinnedStops)
        {
            if (stop.Place == station)
                return true;
        }
        return false;
    }
}
