using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

/// <summary>
/// Follows the vans from their events. Any event may follow any other, since messages get lost and drivers skip taps: each
/// carries the place and the load, which is enough to go on from.
/// </summary>
internal sealed class Fleet(City city, Stock stock, Roster roster)
{
    private readonly VanState[] vans = [.. city.Vans.Select(_ => VanState.Parked(city))];

    public VanState this[int van]
    {
        get => vans[van];
        set => vans[van] = value;
    }

    /// <returns>The bikes that the van unloaded at its stop by this event; below zero, loaded.</returns>
    public int Apply(int van, VanEvent message, int place, Stamp stamp)
    {
        var (state, at) = (vans[van], Moment.Of(stamp.At));
        var starts = message.Type == VanEventType.ShiftStarted || (!state.OnDuty && message.Type != VanEventType.ShiftEnded);
        if (starts)
        {
            // A van that starts again without having ended still holds its bikes.
            MoveAtDepot(state.Load - message.Load, stamp);
            state = state with { Phase = VanPhase.Waiting, Load = message.Load, Broken = message.Broken, DepartedAt = at, Duty = roster.StartingAt(van, at) };
            stock.RetryBroken();
        }

        var unloaded = message.Type is VanEventType.Moved or VanEventType.Finished ? state.Load - message.Load : 0;
        var arrivedAt = state.Phase == VanPhase.Working && state.Place == place ? state.ArrivedAt : at;
        // With no `arrived`, the stop may have begun at any time since the van was last heard.
        var since = state.Phase == VanPhase.Working ? state.ArrivedAt.ToInstant() : state.Last.At;
        if (unloaded != 0)
            stock.VanMoved(place, new StockChange(stamp.At, unloaded), since);
        if (message.Type is VanEventType.Moved or VanEventType.Finished && message.Broken != state.Broken && place != city.DepotPlace)
            stock.VanCollected(place, new StockChange(stamp.At, state.Broken - message.Broken), since);
        if (message.Type == VanEventType.ShiftEnded && state.OnDuty)
            MoveAtDepot(message.Load, stamp);

        state = state with { Place = place, Load = message.Load, Broken = message.Broken, Last = stamp };
        vans[van] = message.Type switch
        {
            VanEventType.Departed => Departed(state, vans[van].Phase == VanPhase.Driving ? state.Origin : vans[van].Place, at),
            VanEventType.Arrived or VanEventType.Moved => state with { Phase = VanPhase.Working, ArrivedAt = arrivedAt },
            VanEventType.ShiftEnded => state with { Phase = VanPhase.OffDuty, Place = city.DepotPlace, Load = 0, Broken = 0 },
            _ => state with { Phase = VanPhase.Waiting },
        };
        return unloaded;
    }

    /// <summary>A van that never ended its shift goes on into its next one, instead of being sent home for ever.</summary>
    public void CarryOverShifts(Moment now)
    {
        for (var van = 0; van < vans.Length; van++)
        {
            var state = vans[van];
            if (state.OnDuty && now > state.Duty.To && roster.Next(van, now, state.Duty) is { } next && next.From <= now)
                vans[van] = state with { Duty = next };
        }
    }

    private VanState Departed(VanState state, int origin, Moment at) =>
        state with { Phase = VanPhase.Driving, Origin = origin, DepartedAt = at, ArrivedAt = city.Travel.Arrival(origin, state.Place, at) };

    private void MoveAtDepot(int bikes, Stamp stamp) => stock.VanMoved(city.DepotPlace, new StockChange(stamp.At, bikes), stamp.At);
}
