using System.Runtime.InteropServices;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Shortages;

/// <summary>
/// Algorithm 1 of Angelelli, Chiari, Mor and Speranza, "A simulation framework for a station-based bike-sharing system". What the
/// paper leaves open is decided in docs/policies.md.
/// </summary>
internal sealed class ShortagePolicy(ShortageOrder order = ShortageOrder.Gsta, int alertness = 1) : IPolicy
{
    private const int MostStops = 6;
    private const int SecondsPastLastShift = 3 * Seconds.PerHour;

    private readonly Comparison<Shortage> byUrgency = order.Comparison();
    private readonly List<Shortage> shortages = [];
    private readonly List<Stop> pinned = [];
    private readonly List<Stop> pinnedHere = [];

    public void Replan(Epoch epoch)
    {
        var until = epoch.Outlook.Midnight;
        foreach (var tour in epoch.Tours)
            until = Moment.Max(until, tour.State.Duty.To + SecondsPastLastShift);
        var horizon = Math.Min(Outlook.Slots, (int)epoch.Outlook.SlotsTo(until));

        var depotBikes = ReevaluatePinnedStops(epoch, horizon);
        RankRemainingStations(epoch, horizon);
        foreach (var shortage in shortages)
        {
            var forecast = ForecastOf(epoch, shortage.Station, horizon);
            var search = new InterventionSearch(epoch, forecast, shortage, depotBikes);
            var open = false;
            foreach (var tour in epoch.Tours)
            {
                if (tour.Stops.Count >= MostStops)
                    continue;
                open = true;
                search.Consider(tour);
            }
            if (!open)
                break;
            if (search.Best is not { } best)
                continue;
            if (best.AtDepot != 0 && best.Tour.Add(epoch.City.DepotPlace, best.AtDepot))
                depotBikes += Math.Min(0, best.AtDepot);
            best.Tour.Add(shortage.Station, best.Bikes, best.ArriveAt);
        }
    }

    private ShortageForecast ForecastOf(Epoch epoch, int station, int horizon) =>
        new(epoch.Outlook, station, epoch.Stock.Stands(station), alertness, horizon);

    /// <returns>The depot's bikes that no van has yet been promised.</returns>
    private int ReevaluatePinnedStops(Epoch epoch, int horizon)
    {
        pinned.Clear();
        var depotBikes = epoch.Stock.Bikes(epoch.City.DepotPlace);
        foreach (var tour in epoch.Tours)
        {
            if (!tour.State.Pinned)
            {
                tour.Rewrite();
                depotBikes -= tour.State.OnDuty ? 0 : tour.State.Load;
            }
            else if (tour.State.Place == epoch.City.DepotPlace)
            {
                tour.Rewrite(Math.Max(tour.PublishedPinnedBikes, -Math.Max(0, depotBikes)));
                depotBikes += Math.Min(0, tour.Stops[0].Bikes);
            }
            else
            {
                tour.Rewrite(IdealBikes(epoch, tour, horizon));
                pinned.Add(tour.Stops[0]);
            }
        }
        return Math.Max(0, depotBikes);
    }

    private int IdealBikes(Epoch epoch, Tour tour, int horizon)
    {
        var station = tour.State.Place;
        pinnedHere.Clear();
        foreach (var stop in pinned)
        {
            if (stop.Place == station)
                pinnedHere.Add(stop);
        }
        pinnedHere.Sort((a, b) => a.ArriveAt.CompareTo(b.ArriveAt));

        var forecast = ForecastOf(epoch, station, horizon);
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        var at = epoch.Outlook.SlotsTo(Moment.Max(epoch.Now, tour.ReadyAt));
        var stock = forecast.Stock.StockAt(at, epoch.Stock.Bikes(station), now, CollectionsMarshal.AsSpan(pinnedHere));
        var ideal = forecast.BestStock(at) - (int)MathF.Round(stock);
        // Once at work, a driver is not told to put back what was just taken.
        return epoch.IsMidStop(tour) && ideal * tour.PublishedPinnedBikes <= 0 ? 0 : ideal;
    }

    private void RankRemainingStations(Epoch epoch, int horizon)
    {
        shortages.Clear();
        var now = epoch.Outlook.SlotsTo(epoch.Now);
        for (var station = 0; station < epoch.City.DepotPlace; station++)
        {
            if (
                ForecastOf(epoch, station, horizon).First(epoch.Stock.Bikes(station), now) is { } shortage
                && !IsPinned(station)
            )
            {
                shortages.Add(shortage);
            }
        }
        var stock = epoch.Stock;
        shortages.Sort(
            shortages.Exists(shortage => stock.Priority(shortage.Station) > 1)
                ? (a, b) =>
                    stock.Priority(b.Station) - stock.Priority(a.Station) is not 0 and var lead ? lead : byUrgency(a, b)
                : byUrgency
        );
    }

    private bool IsPinned(int station)
    {
        foreach (var stop in pinned)
        {
            if (stop.Place == station)
                return true;
        }
        return false;
    }
}
