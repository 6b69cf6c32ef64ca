using BikeDispatch.Beliefs;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Planning;

/// <summary>
/// Gives each stop of a tour its reason. It looks only at the stock and the forecast, so it serves every policy alike.
/// Times that are floats are slots of the outlook.
/// </summary>
internal readonly struct StopReasons(StockView stock, Tour tour, Moment now)
{
    private const int SlotsPerHour = Seconds.PerHour / DayRates.SlotSeconds;
    private const int SoonSlots = 4 * SlotsPerHour;

    /// <summary>Far enough for an evening's stop to be about the next morning.</summary>
    private const int OvernightSlots = 16 * SlotsPerHour;

    private const int RidersCountedSlots = 3 * SlotsPerHour;
    private const int RoundingSeconds = 5 * Seconds.PerMinute;

    /// <summary>Works out the reasons of a new route. A stop that the driver is at work on keeps its reason.</summary>
    public void Explain(Stop[] stops, Outlook outlook)
    {
        for (var i = 0; i < stops.Length; i++)
        {
            Reason why;
            if (tour.IsOrderedStop(stops, i))
                why = new Reason(ReasonKind.Ordered);
            else if (i == 0 && IsAtWorkOn(stops[0]))
                why = tour.Published[0].Why;
            else
                why = WithoutForecast(stops, i) ?? FromForecast(stops, i, outlook);
            stops[i] = stops[i] with { Why = why };
        }
    }

    /// <summary>Hands the published stops' reasons on to the same stops at their new times.</summary>
    public void CarryOver(Stop[] stops)
    {
        var published = tour.Published;
        var firstUnmatched = 0;
        for (var i = 0; i < stops.Length; i++)
        {
            var match = firstUnmatched;
            while (match < published.Count && !Continues(stops[i], published[match]))
                match++;

            var why = WithoutForecast(stops, i) ?? default;
            if (match < published.Count)
            {
                why = published[match].Why;
                firstUnmatched = match + 1;
            }
            stops[i] = stops[i] with { Why = tour.IsOrderedStop(stops, i) ? new Reason(ReasonKind.Ordered) : why };
        }
    }

    private bool IsAtWorkOn(Stop stop) =>
        tour.Report.Phase == VanPhase.Working
        && tour.PublishedPinnedBikes != 0
        && stop.Bikes != 0
        && Continues(stop, tour.Published[0]);

    /// <summary>Whether a published stop's reason still holds for this stop.</summary>
    private bool Continues(Stop stop, Stop published)
    {
        var movesSameWay = stop.Bikes == 0 || Math.Sign(stop.Bikes) == Math.Sign(published.Bikes);
        return stop.Place == published.Place
            && !stop.Place.IsDepot
            && stock.IsOpen(stop.Place)
            && movesSameWay
            && published.Why.Kind != ReasonKind.Ordered;
    }

    private Reason? WithoutForecast(Stop[] stops, int index)
    {
        var stop = stops[index];
        if (stop.Bikes == 0 && stop.Broken > 0)
            return new Reason(stop.Place.IsDepot ? ReasonKind.HandInBroken : ReasonKind.CollectBroken);
        if (stop.Place.IsDepot)
        {
            if (stop.Bikes != 0)
                return new Reason(stop.Bikes < 0 ? ReasonKind.DepotLoad : ReasonKind.DepotUnload);
            return new Reason(index == stops.Length - 1 ? ReasonKind.Home : ReasonKind.NothingToMove);
        }
        if (!stock.IsOpen(stop.Place))
            return new Reason(ReasonKind.OutOfService);
        return stop.Bikes == 0 ? new Reason(ReasonKind.NothingToMove) : null;
    }

    private Reason FromForecast(Stop[] stops, int index, Outlook outlook)
    {
        var stop = stops[index];
        var stands = stock.Stands(stop.Place);
        var forecast = new StockForecast(outlook, stop.Place, stands);
        var unloads = stop.Bikes > 0;
        var shortage = unloads ? Shortage.Empty : Shortage.Full;

        // The forecast starts from the present stock, or from this route's last visit to the same station.
        float bikes = stock.Bikes(stop.Place);
        var from = outlook.SlotsTo(now);
        var isRevisit = false;
        foreach (var earlier in stops.AsSpan(0, index))
        {
            if (earlier.Place != stop.Place)
                continue;
            var visitedAt = Math.Max(from, outlook.SlotsTo(earlier.ArriveAt));
            bikes = forecast.After(forecast.StockAt(visitedAt, bikes, from), earlier.Bikes);
            from = visitedAt;
            isRevisit = true;
        }

        var arrival = Math.Max(from, outlook.SlotsTo(stop.ArriveAt));
        var margin = forecast.Margin(shortage, bikes);
        if (margin <= 0 && !isRevisit)
            return new Reason(unloads ? ReasonKind.Empty : ReasonKind.Full, RidersTurnedAway(forecast, arrival));

        var runsOutAt = forecast.RunsOutAt(shortage, bikes, from, arrival + SoonSlots);
        if (runsOutAt is null && 3 * margin <= stands)
            return new Reason(unloads ? ReasonKind.Low : ReasonKind.High);
        if (runsOutAt is null && HasOppositeMoveLater(stops, index))
            return new Reason(unloads ? ReasonKind.RoomForLater : ReasonKind.BikesForLater);
        runsOutAt ??= forecast.RunsOutAt(shortage, bikes, from, arrival + OvernightSlots);
        if (runsOutAt is not { } slots)
            return new Reason(unloads ? ReasonKind.BikesInReserve : ReasonKind.StandsInReserve);

        var riders = RidersTurnedAway(forecast, Math.Max(arrival, slots));
        return new Reason(
            unloads ? ReasonKind.EmptySoon : ReasonKind.FullSoon,
            riders,
            RoundUp(outlook.MomentAt(slots))
        );

        int RidersTurnedAway(StockForecast station, float since)
        {
            var bikesThen = station.StockAt(since, bikes, from);
            return (int)MathF.Round(station.RidersTurnedAway(shortage, bikesThen, since, since + RidersCountedSlots));
        }
    }

    private static bool HasOppositeMoveLater(Stop[] stops, int index)
    {
        foreach (var later in stops.AsSpan(index + 1))
        {
            if (!later.Place.IsDepot && Math.Sign(later.Bikes) == -Math.Sign(stops[index].Bikes))
                return true;
        }
        return false;
    }

    private static Moment RoundUp(Moment moment) =>
        new((moment.UnixSeconds + RoundingSeconds - 1) / RoundingSeconds * RoundingSeconds);
}
