using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>Gives each stop of a route its reason. It looks at the stock and the forecast, so it serves every policy alike.</summary>
internal readonly struct Reasons(City city, Stock stock, Moment now)
{
    private const int SlotsPerHour = Seconds.PerHour / DayRates.SlotSeconds;
    private const int SoonSlots = 4 * SlotsPerHour;

    /// <summary>Far enough for an evening's stop to be about the next morning.</summary>
    private const int OvernightSlots = 16 * SlotsPerHour;

    private const int RidersCountedSlots = 3 * SlotsPerHour;
    private const int RoundingSeconds = 5 * Seconds.PerMinute;

    /// <param name="underWay">The published stop that the driver is at work on, whose reason stays.</param>
    public void Explain(Span<Stop> stops, Outlook outlook, Stop? underWay, Order? order)
    {
        var ordered =
            order is null ? -1
            : stops[0].Place == order.Place ? 0
            : stops.Length > 1 && stops[1].Place == order.Place ? 1
            : -1;
        for (var i = 0; i < stops.Length; i++)
        {
            var why =
                i == ordered ? new Reason(ReasonKind.Ordered)
                : i == 0 && underWay is { } before && Continues(stops[0], before) ? before.Why
                : Plain(stops, i) ?? AtStation(stops, i, outlook);
            stops[i] = stops[i] with { Why = why };
        }
    }

    /// <summary>Hands the published stops' reasons on to the same stops, retimed.</summary>
    public void Keep(Span<Stop> stops, IReadOnlyList<Stop> published)
    {
        var next = 0;
        for (var i = 0; i < stops.Length; i++)
        {
            var match = next;
            while (match < published.Count && !Continues(stops[i], published[match]))
                match++;
            var found = match < published.Count;
            stops[i] = stops[i] with { Why = found ? published[match].Why : Plain(stops, i) ?? default };
            next = found ? match + 1 : next;
        }
    }

    private bool Continues(Stop stop, Stop before) =>
        stop.Place == before.Place
        && stop.Place != city.DepotPlace
        && stock.IsOpen(stop.Place)
        && (stop.Bikes == 0 || Math.Sign(stop.Bikes) == Math.Sign(before.Bikes));

    /// <summary>The reason of a stop that needs no forecast.</summary>
    private Reason? Plain(ReadOnlySpan<Stop> stops, int index)
    {
        var place = stops[index].Place;
        var bikes = stops[index].Bikes;
        if (bikes == 0 && stops[index].Broken > 0)
            return new Reason(place == city.DepotPlace ? ReasonKind.HandInBroken : ReasonKind.CollectBroken);
        if (place != city.DepotPlace)
        {
            return !stock.IsOpen(place) ? new Reason(ReasonKind.OutOfService)
                : bikes == 0 ? new Reason(ReasonKind.NothingToMove)
                : null;
        }

        return new Reason(
            bikes switch
            {
                < 0 => ReasonKind.DepotLoad,
                > 0 => ReasonKind.DepotUnload,
                _ => index == stops.Length - 1 ? ReasonKind.Home : ReasonKind.NothingToMove,
            }
        );
    }

    private Reason AtStation(ReadOnlySpan<Stop> stops, int index, Outlook outlook)
    {
        var stop = stops[index];
        var stands = stock.Stands(stop.Place);
        var drops = stop.Bikes > 0;
        var forecast = new StockForecast(outlook, stop.Place, stands);
        var bikes = (float)stock.Bikes(stop.Place);
        var from = outlook.SlotsTo(now);
        var revisit = false;
        foreach (var earlier in stops[..index])
        {
            if (earlier.Place != stop.Place)
                continue;
            var at = Math.Max(from, outlook.SlotsTo(earlier.ArriveAt));
            bikes = forecast.Censor(forecast.StockAt(at, bikes, from), earlier.Bikes);
            from = at;
            revisit = true;
        }

        var arrival = Math.Max(from, outlook.SlotsTo(stop.ArriveAt));
        var need = new Need(forecast, stands, drops, bikes, from);
        if (need.Margin <= 0 && !revisit)
            return new Reason(drops ? ReasonKind.Empty : ReasonKind.Full, need.TurnedAway(arrival));

        var runsOut = need.RunsOutBy(arrival + SoonSlots);
        if (runsOut is null)
        {
            if (3 * need.Margin <= stands)
                return new Reason(drops ? ReasonKind.Low : ReasonKind.High);
            foreach (var later in stops[(index + 1)..])
            {
                if (later.Place != city.DepotPlace && Math.Sign(later.Bikes) == -Math.Sign(stop.Bikes))
                    return new Reason(drops ? ReasonKind.RoomForLater : ReasonKind.BikesForLater);
            }
            runsOut = need.RunsOutBy(arrival + OvernightSlots);
        }
        if (runsOut is not { } slots)
            return new Reason(drops ? ReasonKind.BikesInReserve : ReasonKind.StandsInReserve);
        var by = new Moment(
            (outlook.MomentAt(slots).UnixSeconds + RoundingSeconds - 1) / RoundingSeconds * RoundingSeconds
        );
        return new Reason(
            drops ? ReasonKind.EmptySoon : ReasonKind.FullSoon,
            need.TurnedAway(Math.Max(arrival, slots)),
            by
        );
    }

    /// <summary>A station's need of bikes, or else of free stands, if no van comes. Times are slots of the outlook.</summary>
    private readonly ref struct Need(StockForecast forecast, int stands, bool ofBikes, float opening, float from)
    {
        private readonly StockForecast forecast = forecast;

        public float Margin => MarginOf(opening);

        public float? RunsOutBy(float to)
        {
            var bikes = opening;
            for (var slot = (int)from; slot < to && slot < Outlook.Slots; slot++)
            {
                var drain = Drain(slot);
                var part = StockForecast.Overlap(slot, from, to);
                if (drain > 0 && drain * part >= MarginOf(bikes))
                    return Math.Max(slot, from) + MarginOf(bikes) / drain;
                bikes = forecast.Censor(bikes, forecast.Net(slot) * part);
            }
            return null;
        }

        public int TurnedAway(float since)
        {
            var bikes = forecast.StockAt(since, opening, from);
            var to = since + RidersCountedSlots;
            var riders = 0f;
            for (var slot = (int)since; slot < to && slot < Outlook.Slots; slot++)
            {
                var part = StockForecast.Overlap(slot, since, to);
                riders += Math.Max(0, Drain(slot) * part - MarginOf(bikes));
                bikes = forecast.Censor(bikes, forecast.Net(slot) * part);
            }
            return (int)MathF.Round(riders);
        }

        private float MarginOf(float bikes) => ofBikes ? bikes : Math.Max(0, stands - bikes);

        private float Drain(int slot) => ofBikes ? -forecast.Net(slot) : forecast.Net(slot);
    }
}
