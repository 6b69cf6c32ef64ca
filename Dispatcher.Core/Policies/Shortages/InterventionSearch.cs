using BikeDispatch.Cities;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Shortages;

/// <summary>A visit at the end of a tour.</summary>
/// <param name="BikesAtDepot">Bikes to move at the depot on the way, if any.</param>
/// <param name="Reduction">The requests that it takes out of risk.</param>
internal readonly record struct Intervention(Tour Tour, int BikesAtDepot, Moment ArriveAt, int Bikes, float Reduction);

/// <summary>Finds the van, the arrival time and the number of bikes that reduce one station's shortages most.</summary>
internal ref struct InterventionSearch(
    Epoch epoch,
    ShortageForecast forecast,
    ExpectedShortage shortage,
    int depotBikes
)
{
    /// <summary>Reductions this close are equal, and the earlier arrival wins.</summary>
    private const float Tie = 0.5f;
    private const float LeastReduction = 0.5f;

    /// <summary>A wait or a detour by the depot holds up the whole tour, so it must save this much more.</summary>
    private const float WorthADelay = 2;
    private const int LongestWaitSeconds = 30 * Seconds.PerMinute;

    private readonly ShortageForecast forecast = forecast;

    /// <summary>No visit can save more than is at risk, which spares most of the search.</summary>
    private readonly float atRisk = forecast.Amount(
        epoch.Stock.Bikes(shortage.Station),
        epoch.Outlook.SlotsTo(epoch.Now)
    );

    public Intervention? Best { get; private set; }

    public void Consider(Tour tour)
    {
        var arrival = tour.ArrivalAt(shortage.Station);
        if (atRisk < LeastReduction || !BeatsBest(atRisk, arrival))
            return;
        var best = Visit(tour, bikesAtDepot: 0, arrival, out var lacking);

        // Too early, there may be no room yet for the bikes, or no bikes yet to take.
        var justInTime = Moment.Min(epoch.Outlook.MomentAt(shortage.Start), arrival + LongestWaitSeconds);
        if (justInTime > arrival && atRisk > best.Reduction + WorthADelay)
        {
            var afterWaiting = Visit(tour, bikesAtDepot: 0, justInTime, out _);
            if (afterWaiting.Reduction > best.Reduction + WorthADelay)
                best = afterWaiting;
        }

        var bikesAtDepot = Math.Max(-lacking, -depotBikes);
        if (bikesAtDepot != 0 && atRisk > best.Reduction + WorthADelay)
        {
            var loadedAt =
                tour.ArrivalAt(Place.Depot) + StopTasks.MoveBikes(bikesAtDepot).Seconds(epoch.Travel.Handling);
            var arrivalByDepot = epoch.Travel.Arrival(Place.Depot, shortage.Station, loadedAt);
            var byDepot = Visit(tour, bikesAtDepot, arrivalByDepot, out _);
            if (byDepot.Reduction > best.Reduction + WorthADelay)
                best = byDepot;
        }

        if (best.Reduction >= LeastReduction && BeatsBest(best.Reduction, best.ArriveAt))
            Best = best;
    }

    private readonly bool BeatsBest(float reduction, Moment arriveAt)
    {
        if (Best is not { } best || reduction > best.Reduction + Tie)
            return true;
        return reduction >= best.Reduction - Tie && arriveAt < best.ArriveAt;
    }

    /// <param name="lacking">The bikes that the van lacks for the ideal intervention; below zero, the room.</param>
    private readonly Intervention Visit(Tour tour, int bikesAtDepot, Moment arriveAt, out int lacking)
    {
        lacking = 0;
        var most = tour.TimeForBikes(shortage.Station, arriveAt);
        if (most <= 0)
            return default;

        var load = tour.EndLoad - bikesAtDepot;
        var at = epoch.Outlook.SlotsTo(arriveAt);
        var stock = forecast.Stock.StockAt(at, epoch.Stock.Bikes(shortage.Station), epoch.Outlook.SlotsTo(epoch.Now));
        var ideal = Math.Clamp(forecast.BestStock(at) - (int)MathF.Round(stock), -most, most);
        var bikes = Math.Clamp(ideal, load - tour.Capacity, load);
        lacking = ideal - bikes;
        if (bikes == 0)
            return default;
        return new Intervention(tour, bikesAtDepot, arriveAt, bikes, forecast.Reduction(stock, bikes, at));
    }
}
