using BikeDispatch.Time;

namespace BikeDispatch.Policies.Shortages;

/// <summary>A visit at the end of a tour.</summary>
/// <param name="AtDepot">Bikes to move at the depot on the way, if any.</param>
/// <param name="Reduction">The requests that it takes out of risk.</param>
internal readonly record struct Intervention(Tour Tour, int AtDepot, Moment ArriveAt, int Bikes, float Reduction);

/// <summary>Finds the van, the arrival time and the number of bikes that reduce one station's shortages most.</summary>
internal ref struct InterventionSearch(Epoch epoch, ShortageForecast forecast, Shortage shortage, int depotBikes)
{
    /// <summary>Reductions this close are equal, and the earlier arrival wins.</summary>
    private const float Tie = 0.5f;

    private const float LeastReduction = 0.5f;

    /// <summary>A wait or a detour by the depot holds up the whole tour, so it must save this many requests more.</summary>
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
        if (atRisk < LeastReduction || !Beats(new Intervention(tour, 0, arrival, 0, atRisk), Best))
            return;
        var best = Visit(tour, 0, arrival, out var lacking);

        // Too early, there may be no room yet for the bikes, or no bikes yet to take.
        var justInTime = Moment.Min(epoch.Outlook.MomentAt(shortage.Start), arrival + LongestWaitSeconds);
        if (
            justInTime > arrival
            && atRisk > best.Reduction + WorthADelay
            && Visit(tour, 0, justInTime, out _) is var later
            && later.Reduction > best.Reduction + WorthADelay
        )
        {
            best = later;
        }

        var atDepot = Math.Max(-lacking, -depotBikes);
        if (atDepot != 0 && atRisk > best.Reduction + WorthADelay)
        {
            var depot = epoch.City.DepotPlace;
            var loadedAt = tour.ArrivalAt(depot) + (long)Math.Abs(atDepot) * epoch.City.Handling.SecondsPerBike;
            var byDepot = Visit(tour, atDepot, epoch.City.Travel.Arrival(depot, shortage.Station, loadedAt), out _);
            if (byDepot.Reduction > best.Reduction + WorthADelay)
                best = byDepot;
        }

        if (best.Reduction >= LeastReduction && Beats(best, Best))
            Best = best;
    }

    private static bool Beats(Intervention one, Intervention? other) =>
        other is not { } rival
        || one.Reduction > rival.Reduction + Tie
        || (one.Reduction >= rival.Reduction - Tie && one.ArriveAt < rival.ArriveAt);

    /// <param name="lacking">The bikes that the van lacks for the ideal intervention; below zero, the room.</param>
    private readonly Intervention Visit(Tour tour, int atDepot, Moment arriveAt, out int lacking)
    {
        lacking = 0;
        var most = tour.TimeForBikes(shortage.Station, arriveAt);
        if (most <= 0)
            return default;

        var load = tour.EndLoad - atDepot;
        var at = epoch.Outlook.SlotsTo(arriveAt);
        var stock = forecast.Stock.StockAt(at, epoch.Stock.Bikes(shortage.Station), epoch.Outlook.SlotsTo(epoch.Now));
        var ideal = Math.Clamp(forecast.BestStock(at) - (int)MathF.Round(stock), -most, most);
        var bikes = Math.Clamp(ideal, load - tour.Capacity, load);
        lacking = ideal - bikes;
        return bikes == 0
            ? default
            : new Intervention(tour, atDepot, arriveAt, bikes, forecast.Reduction(stock, bikes, at));
    }
}
