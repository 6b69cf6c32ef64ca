using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Dispatching.Vans;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>Carries out the console's orders. The planner and the tours then hold every policy to them.</summary>
internal sealed class OverrideHandler(
    City city,
    StockTracker stock,
    FleetTracker fleet,
    Roster roster,
    OrderedStopCheck stopCheck,
    Planner planner
)
{
    public const int MostAddedShifts = 20;

    /// <returns>Why it cannot be done, or null once it is done.</returns>
    public string? Apply(Override order, Moment now)
    {
        VanIndex van = default;
        Place place = default;
        if (order.Van is not null && !city.TryFindVan(order.Van, out van))
            return UnknownIds.Van(order.Van);
        if (order.Place is not null && !city.TryFindPlace(order.Place, out place))
            return UnknownIds.Place(order.Place);
        if (place.IsDepot && order.Type != OverrideType.SendNext)
            return "The depot cannot be closed or given a priority. Name a station.";

        switch (order.Type)
        {
            case OverrideType.SendNext:
                return SendNext(van, new OrderedStop(place, order.Bikes), now);
            case OverrideType.AddShift:
                return AddShift(van, new Duty(Moment.Of(order.From!.Value), Moment.Of(order.To!.Value)), now);
            case OverrideType.EndShift:
                return EndShift(van, now);
            case OverrideType.CloseStation when order.Until <= now.ToInstant():
                return "\"until\" has passed. Give a later time, or none to close the station until it is opened.";
            case OverrideType.CloseStation:
                stock.SetClosedUntil(place, order.Until is { } until ? Moment.Of(until) : Moment.Never);
                break;
            case OverrideType.OpenStation:
                stock.SetClosedUntil(place, null);
                break;
            case OverrideType.SetPriority:
                stock.SetPriority(place, order.Priority!.Value);
                break;
            case OverrideType.CancelNext:
                SetNextStop(van, null);
                break;
            case OverrideType.SetWeather:
                planner.Weather = new DayWeather(
                    city.Calendar.StartOf(city.Calendar.DateOf(now)),
                    order.Weather!.Value
                );
                break;
            case OverrideType.Note:
                var note = string.IsNullOrWhiteSpace(order.Text) ? null : new DriverNote(order.Id, order.Text, now);
                fleet.ApplyOrder(van, state => state with { Orders = state.Orders with { Note = note } });
                break;
        }
        return null;
    }

    private string? SendNext(VanIndex van, OrderedStop stop, Moment now)
    {
        var vanId = city.IdOf(van);
        var placeId = city.IdOf(stop.Place);
        var obstacle = stopCheck.WhyNot(van, fleet[van], stop.Place, now);
        if (obstacle == DropReason.ShiftEnded)
            return $"{vanId} has no shift today. Add one first.";
        if (!stock.View.IsOpen(stop.Place))
            return $"Station \"{placeId}\" is closed or out of service. Open it first.";
        if (!city.IsServedBy(stop.Place, city.VanAt(van)))
            return $"Station \"{placeId}\" is outside the zone of {vanId}. Send another van.";
        if (obstacle is not null)
        {
            return $"{vanId} could not get there and home before its shift ends. "
                + "Extend the shift, or send another van.";
        }
        SetNextStop(van, stop);
        return null;
    }

    private void SetNextStop(VanIndex van, OrderedStop? stop) =>
        fleet.ApplyOrder(van, state => state with { Orders = state.Orders.WithNextStop(stop) });

    private string? AddShift(VanIndex van, Duty duty, Moment now)
    {
        var isOver = duty.To <= Moment.Max(now, duty.From);
        if (isOver || duty.To - duty.From > Seconds.PerDay || duty.From - now > Seconds.PerDay)
        {
            return "A shift must start within a day, end after its start and after now, and last at most a day. "
                + "Correct \"from\" and \"to\".";
        }
        if (fleet[van].WithShiftAdded(duty, now).Orders.AddedShifts.Length > MostAddedShifts)
            return $"{city.IdOf(van)} already has {MostAddedShifts} added shifts. Put regular shifts in city.json.";
        fleet.ApplyOrder(van, state => state.WithShiftAdded(duty, now));
        return null;
    }

    private string? EndShift(VanIndex van, Moment now)
    {
        if (roster.CurrentOrNext(van, fleet[van], now) is not { } duty)
            return $"{city.IdOf(van)} has no shift today to end.";
        fleet.ApplyOrder(van, state => state.WithShiftEnded(duty, now));
        return null;
    }
}
