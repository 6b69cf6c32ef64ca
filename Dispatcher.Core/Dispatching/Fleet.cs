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
        var before = vans[van];
        var depotBefore = stock.Bikes(city.DepotPlace);
        var state = before;
        var at = Moment.Of(stamp.At);
        var starts =
            message.Type == VanEventType.ShiftStarted || (!state.OnDuty && message.Type != VanEventType.ShiftEnded);
        if (starts)
        {
            // A van that starts again without having ended still holds its bikes.
            MoveAtDepot(state.Load - message.Load, stamp);
            state = state with
            {
                Phase = VanPhase.Waiting,
                Load = message.Load,
                Broken = message.Broken,
                DepartedAt = at,
                Duty = roster.StartingAt(van, at, state),
            };
            state = state with { AddedDuty = state.AddedDuty?.From <= state.Duty.To ? null : state.AddedDuty };
            stock.RetryBroken();
        }

        var unloaded = message.Type is VanEventType.Moved or VanEventType.Finished ? state.Load - message.Load : 0;
        var arrivedAt = state.Phase == VanPhase.Working && state.Place == place ? state.ArrivedAt : at;
        // With no `arrived`, the stop may have begun at any time since the van was last heard.
        var since = state.Phase == VanPhase.Working ? state.ArrivedAt.ToInstant() : state.Last.At;
        if (unloaded != 0)
            stock.VanMoved(place, new StockChange(stamp.At, unloaded), since);
        if (
            message.Type is VanEventType.Moved or VanEventType.Finished
            && message.Broken != state.Broken
            && place != city.DepotPlace
        )
        {
            stock.VanCollected(place, new StockChange(stamp.At, state.Broken - message.Broken), since);
        }

        if (message.Type == VanEventType.ShiftEnded && state.OnDuty)
            MoveAtDepot(message.Load, stamp);

        if (message.Type == VanEventType.Skipped && place != city.DepotPlace)
            stock.Avoid(place, message.SkipReason ?? SkipReason.Blocked, at);

        var done =
            message.Type == VanEventType.ShiftEnded
            || (message.Type is VanEventType.Finished or VanEventType.Skipped && state.Order?.Place == place);
        state = state with
        {
            Place = message.Type is VanEventType.Skipped or VanEventType.BreakStarted or VanEventType.BreakEnded
                ? Whereabouts(state, at)
                : place,
            Load = message.Load,
            Broken = message.Broken,
            Last = stamp,
            LastEventId = message.Id,
            LastStep = new LastStep(
                before with
                {
                    LastStep = null,
                },
                message.Type,
                place,
                stock.Bikes(city.DepotPlace) - depotBefore
            ),
            Position = null,
            Order = done ? null : state.Order,
        };
        vans[van] = message.Type switch
        {
            VanEventType.Departed => Departed(
                state,
                vans[van].Phase == VanPhase.Driving ? state.Origin : vans[van].Place,
                at
            ),
            VanEventType.Arrived or VanEventType.Moved => state with
            {
                Phase = VanPhase.Working,
                ArrivedAt = arrivedAt,
            },
            VanEventType.ShiftEnded => state with
            {
                Phase = VanPhase.OffDuty,
                Place = city.DepotPlace,
                Load = 0,
                Broken = 0,
                Note = null,
            },
            VanEventType.BreakStarted => state with { Phase = VanPhase.OnBreak },
            _ => state with { Phase = VanPhase.Waiting },
        };
        return unloaded;
    }

    /// <summary>Takes back the van's last event, and what it did to the stocks. What the dispatcher has ordered since stays.</summary>
    public void Undo(int van, VanEvent message, Stamp stamp)
    {
        var state = vans[van];
        var (before, type, place, atDepot) = state.LastStep!;
        MoveAtDepot(-atDepot, stamp);
        if (place != city.DepotPlace && before.OnDuty && type is VanEventType.Moved or VanEventType.Finished)
            stock.UndoMove(place, state.Last.At, before.Load - state.Load, before.Broken - state.Broken);
        if (type == VanEventType.Skipped)
            stock.Avoid(place, null, default);
        vans[van] = before with
        {
            Last = stamp,
            LastEventId = message.Id,
            Order = state.Order ?? before.Order,
            Note = state.Note ?? before.Note,
            Duty = before.OnDuty && state.OnDuty ? state.Duty : before.Duty,
        };
    }

    /// <summary>A van under way is expected after the drive from where it really is.</summary>
    public void Locate(int van, Position position, Stamp stamp)
    {
        var state = vans[van] with { Position = position, LastPosition = stamp };
        vans[van] =
            state.Phase == VanPhase.Driving && stamp.At >= state.Last.At
                ? state with
                {
                    ArrivedAt = city.Travel.Arrival(city.Travel.From(position, state.Place), Moment.Of(stamp.At)),
                }
                : state;
    }

    /// <summary>The shift that a van works, or else its next one today.</summary>
    public Duty? DutyOf(int van, Moment now) => vans[van].OnDuty ? vans[van].Duty : roster.Next(van, now, vans[van]);

    /// <summary>A van that never ended its shift goes on into its next one, instead of being sent home for ever.</summary>
    public void CarryOverShifts(Moment now)
    {
        for (var van = 0; van < vans.Length; van++)
        {
            var state = vans[van];
            if (state.OnDuty && now > state.Duty.To && roster.Next(van, now, state) is { } next && next.From <= now)
            {
                vans[van] = state with
                {
                    Duty = next,
                    AddedDuty = state.AddedDuty?.From <= next.To ? null : state.AddedDuty,
                };
            }
        }
    }

    /// <summary>A van that stops on its way is taken to be at the nearer end of the leg.</summary>
    private static int Whereabouts(VanState state, Moment at) =>
        state.Phase == VanPhase.Driving && at - state.DepartedAt < state.ArrivedAt - at ? state.Origin : state.Place;

    private VanState Departed(VanState state, int origin, Moment at) =>
        state with
        {
            Phase = VanPhase.Driving,
            Origin = origin,
            DepartedAt = at,
            ArrivedAt = city.Travel.Arrival(origin, state.Place, at),
        };

    private void MoveAtDepot(int bikes, Stamp stamp) =>
        stock.VanMoved(city.DepotPlace, new StockChange(stamp.At, bikes), stamp.At);
}
