using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>Carries out an override by changing what is believed. The planner and the tours then hold every policy to it.</summary>
internal readonly struct Overrides(City city, Stock stock, Fleet fleet, Planner planner, Moment now)
{
    /// <returns>Why it cannot be done, or null once it is.</returns>
    public string? Apply(Override order)
    {
        var van = -1;
        var place = -1;
        if (order.Van is not null && !city.TryFindVan(order.Van, out van))
            return Unknown.Van(order.Van);
        if (order.Place is not null && !city.TryFindPlace(order.Place, out place))
            return Unknown.Place(order.Place);
        if (place == city.DepotPlace && order.Type != OverrideType.SendNext)
            return "The depot cannot be closed or given a priority. Name a station.";

        switch (order.Type)
        {
            case OverrideType.SendNext:
                return SendNext(van, place, order.Bikes);
            case OverrideType.AddShift:
                return AddShift(van, new Duty(Moment.Of(order.From!.Value), Moment.Of(order.To!.Value)));
            case OverrideType.EndShift:
                return EndShift(van);
            case OverrideType.CloseStation when order.Until <= now.ToInstant():
                return "\"until\" has passed. Give a later time, or none to close the station until it is opened.";
            case OverrideType.CloseStation:
                stock.Close(place, order.Until is { } until ? Moment.Of(until) : Moment.Never);
                break;
            case OverrideType.OpenStation:
                stock.Close(place, null);
                break;
            case OverrideType.SetPriority:
                stock.SetPriority(place, order.Priority!.Value);
                break;
            case OverrideType.CancelNext:
                fleet[van] = fleet[van] with { Order = null };
                break;
            case OverrideType.SetWeather:
                planner.Weather = new DayWeather(
                    city.Calendar.StartOf(city.Calendar.DateOf(now)),
                    order.Weather!.Value
                );
                break;
            case OverrideType.Note:
                fleet[van] = fleet[van] with
                {
                    Note = string.IsNullOrWhiteSpace(order.Text) ? null : new DriverNote(order.Id, order.Text, now),
                };
                break;
        }
        return null;
    }

    private string? SendNext(int van, int place, int? bikes)
    {
        var state = fleet[van];
        var name = city.Vans[van].Id;
        if (fleet.DutyOf(van, now) is not { } duty)
            return $"{name} has no shift today. Add one first.";
        if (!stock.IsOpen(place))
            return $"Station \"{city.IdOf(place)}\" is closed or out of service. Open it first.";
        if (place != city.DepotPlace && !city.Vans[van].Serves(city.Stations[place]))
            return $"Station \"{city.IdOf(place)}\" is outside the zone of {name}. Send another van.";
        var leaves = Moment.Max(Moment.Max(now, duty.From), state.Phase == VanPhase.Driving ? state.ArrivedAt : now);
        var there = city.Travel.Arrival(state.Place, place, leaves);
        if ((place == city.DepotPlace ? there : city.Travel.Arrival(place, city.DepotPlace, there)) > duty.To)
            return $"{name} could not get there and home before its shift ends. Extend the shift, or send another van.";
        fleet[van] = state with { Order = new Order(place, bikes) };
        return null;
    }

    private string? AddShift(int van, Duty duty)
    {
        if (
            duty.To <= Moment.Max(now, duty.From)
            || duty.To - duty.From > Seconds.PerDay
            || duty.From - now > Seconds.PerDay
        )
        {
            return "A shift must start within a day, end after its start and after now, and last at most a day. Correct \"from\" and \"to\".";
        }

        var state = fleet[van];
        fleet[van] =
            state.OnDuty && duty.From <= Moment.Max(now, state.Duty.To)
                ? state with
                {
                    Duty = state.Duty with { To = Moment.Max(state.Duty.To, duty.To) },
                }
                : state with
                {
                    AddedDuty = duty,
                };
        return null;
    }

    private string? EndShift(int van)
    {
        if (fleet.DutyOf(van, now) is not { } duty)
            return $"{city.Vans[van].Id} has no shift today to end.";
        // A shift that has yet to start counts as worked, which calls it off.
        var added = fleet[van].AddedDuty;
        fleet[van] = fleet[van] with
        {
            Duty = duty with { To = Moment.Min(now, duty.To) },
            Order = null,
            AddedDuty = added?.From <= duty.To ? null : added,
        };
        return null;
    }
}

/// <summary>The reasons for refusing a message that names something which the city lacks.</summary>
internal static class Unknown
{
    public static string Van(string id) => $"Van \"{id}\" is unknown. Add it to city.json.";

    public static string Place(string id) => $"Place \"{id}\" is unknown. Use a station's id or \"{Depot.Id}\".";
}
