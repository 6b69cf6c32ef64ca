using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>
/// Follows the vans from their events. Any event may follow any other, because messages get lost and drivers skip taps.
/// Each event carries the place and the cargo, which is enough to go on from.
/// </summary>
internal sealed class FleetTracker(City city, StockTracker stock, Roster roster)
{
    private readonly VanState[] states = [.. city.Vans.Select(_ => VanState.Parked)];

    public VanState this[VanIndex van] => states[van.Value];

    public void Reset() => Array.Fill(states, VanState.Parked);

    public void Restore(VanIndex van, VanState state) => states[van.Value] = state;

    /// <summary>
    /// Carries out an order, and also on the state that an undo would bring back, so that it outlives one.
    /// </summary>
    public void ApplyOrder(VanIndex van, Func<VanState, VanState> order)
    {
        var undo = this[van].UndoPoint;
        states[van.Value] = order(this[van]) with
        {
            UndoPoint = undo is null ? null : undo with { Without = order(undo.Without) },
        };
    }

    /// <summary>Gives up the ordered stop.</summary>
    public void DropNextStop(VanIndex van, DropReason reason, Moment now, bool undoBringsItBack)
    {
        VanState Drop(VanState state) => state with { Orders = Dropping(state.Orders, reason, now) };

        if (undoBringsItBack)
            states[van.Value] = Drop(this[van]);
        else
            ApplyOrder(van, Drop);
    }

    /// <returns>What the van unloaded at its stop by this event; below zero, what it loaded.</returns>
    public Cargo OnEvent(VanIndex van, VanEvent message, Place place, Stamp stamp)
    {
        var before = this[van];
        var depotBikesBefore = stock.View.Bikes(Place.Depot);
        var startsShift =
            message.Type == VanEventType.ShiftStarted
            || (!before.Report.OnDuty && message.Type != VanEventType.ShiftEnded);
        var state = startsShift ? StartShift(van, message.Cargo, stamp) : before;

        var unloaded = UpdateStock(state.Report, message, place, stamp);
        var bikesToDepot = stock.View.Bikes(Place.Depot) - depotBikesBefore;
        var report = ReportAfter(state.Report, message, place, stamp);
        var orders = OrdersAfter(state.Orders, message.Type, place, Moment.Of(stamp.At));
        states[van.Value] = new VanState(report, orders)
        {
            UndoPoint = new UndoPoint(before with { UndoPoint = null }, message.Type, place, bikesToDepot),
        };
        return unloaded;
    }

    /// <summary>Takes back the van's last event, and what it did to the stocks. Orders given since then stay.</summary>
    public void Undo(VanIndex van, string messageId, Stamp stamp)
    {
        var undone = this[van].Report;
        var (without, type, place, bikesToDepot) = this[van].UndoPoint!;
        stock.AddToDepot(-bikesToDepot, stamp.At);
        if (!place.IsDepot && without.Report.OnDuty && MovesCargo(type))
            stock.UndoVanMove(place, without.Report.Cargo - undone.Cargo, undone.LastEvent.At);
        if (type == VanEventType.Skipped)
            stock.SetSkip(place, null);
        states[van.Value] = without with
        {
            Report = without.Report with { LastEvent = stamp, LastEventId = messageId },
        };
    }

    /// <summary>A van under way is expected after the drive from where it really is.</summary>
    public void OnPosition(VanIndex van, Position position, Stamp stamp)
    {
        var report = this[van].Report with { Position = position, LastPosition = stamp };
        if (report.Phase == VanPhase.Driving && stamp.At >= report.LastEvent.At)
        {
            var restOfLeg = city.Travel.From(position, report.Place);
            report = report with { ArrivedAt = city.Travel.Arrival(restOfLeg, Moment.Of(stamp.At)) };
        }
        states[van.Value] = this[van] with { Report = report };
    }

    /// <summary>
    /// A van that never ended its shift goes on into its next one, instead of being sent home for ever.
    /// </summary>
    public void CarryOverShifts(Moment now)
    {
        foreach (var van in city.VanIndices)
        {
            var state = this[van];
            if (
                state.Report.OnDuty
                && now > state.Duty.To
                && roster.Next(van, state, now) is { } next
                && next.From <= now
            )
            {
                states[van.Value] = state.WithShiftStarted(next);
            }
        }
    }

    private static bool MovesCargo(VanEventType type) => type is VanEventType.Moved or VanEventType.Finished;

    private VanState StartShift(VanIndex van, Cargo cargo, Stamp stamp)
    {
        var state = this[van];
        var at = Moment.Of(stamp.At);
        // A van that starts again without having ended still holds its bikes.
        stock.AddToDepot(state.Report.Cargo.Bikes - cargo.Bikes, stamp.At);
        stock.ResumeCollectingBroken();

        // A second tap on Start must not wipe out an end that the console gave the shift.
        var keepsShift =
            state.Report.OnDuty
            && state.Orders.ShiftEnd is { } end
            && at < Moment.Max(end, state.Report.StartedDuty.To);
        if (!keepsShift)
            state = state.WithShiftStarted(roster.StartingAt(van, state, at));
        return state with { Report = state.Report with { Phase = VanPhase.Waiting, Cargo = cargo, DepartedAt = at } };
    }

    /// <returns>What the van unloaded at its stop.</returns>
    private Cargo UpdateStock(VanReport before, VanEvent message, Place place, Stamp stamp)
    {
        if (message.Type == VanEventType.ShiftEnded && before.OnDuty)
            stock.AddToDepot(message.Cargo.Bikes, stamp.At);
        if (message.Type == VanEventType.Skipped && !place.IsDepot)
            stock.SetSkip(place, StationSkip.From(Moment.Of(stamp.At), message.SkipReason ?? SkipReason.Blocked));
        if (!MovesCargo(message.Type))
            return Cargo.None;

        var unloaded = before.Cargo - message.Cargo;
        // With no `arrived`, the stop may have begun at any time since the van was last heard.
        var workBegan = before.Phase == VanPhase.Working ? before.ArrivedAt.ToInstant() : before.LastEvent.At;
        stock.OnVanMove(place, unloaded, stamp.At, workBegan);
        return unloaded;
    }

    private VanReport ReportAfter(VanReport before, VanEvent message, Place place, Stamp stamp)
    {
        var at = Moment.Of(stamp.At);
        var report = before with
        {
            Phase = VanPhase.Waiting,
            Place = place,
            Cargo = message.Cargo,
            LastEvent = stamp,
            LastEventId = message.Id,
            Position = null,
        };
        switch (message.Type)
        {
            case VanEventType.Departed:
                var origin = before.Phase == VanPhase.Driving ? before.Origin : before.Place;
                var arrivesAt = city.Travel.Arrival(origin, place, at);
                return report with
                {
                    Phase = VanPhase.Driving,
                    Origin = origin,
                    DepartedAt = at,
                    ArrivedAt = arrivesAt,
                };
            case VanEventType.Arrived or VanEventType.Moved:
                var wasAtWorkHere = before.Phase == VanPhase.Working && before.Place == place;
                return report with { Phase = VanPhase.Working, ArrivedAt = wasAtWorkHere ? before.ArrivedAt : at };
            case VanEventType.ShiftEnded:
                return report with { Phase = VanPhase.OffDuty, Place = Place.Depot, Cargo = Cargo.None };
            case VanEventType.BreakStarted:
                return report with { Phase = VanPhase.OnBreak, Place = NearestKnownPlace(before, at) };
            case VanEventType.BreakEnded or VanEventType.Skipped:
                return report with { Place = NearestKnownPlace(before, at) };
            default:
                return report;
        }
    }

    /// <summary>A van that stops on its way is taken to be at the nearer end of the leg.</summary>
    private static Place NearestKnownPlace(VanReport report, Moment at)
    {
        var isInFirstHalf = report.Phase == VanPhase.Driving && at - report.DepartedAt < report.ArrivedAt - at;
        return isInFirstHalf ? report.Origin : report.Place;
    }

    /// <summary>Takes away the orders that an event has carried out, or made impossible.</summary>
    private VanOrders OrdersAfter(VanOrders orders, VanEventType type, Place place, Moment at)
    {
        var isOrderedPlace = orders.NextStop?.Place == place;
        if (type == VanEventType.ShiftEnded)
        {
            var wasSentHome = orders.NextStop is { Place.IsDepot: true };
            var left = wasSentHome ? orders.WithNextStop(null) : Dropping(orders, DropReason.ShiftEnded, at);
            return left with { Note = null };
        }
        if (type == VanEventType.Finished && isOrderedPlace)
            return orders.WithNextStop(null);
        if (type == VanEventType.Skipped && isOrderedPlace)
            return Dropping(orders, DropReason.Skipped, at);
        return orders;
    }

    private VanOrders Dropping(VanOrders orders, DropReason reason, Moment at) =>
        orders.NextStop is { } stop
            ? orders.WithNextStopDropped(new DroppedOrder(city.IdOf(stop.Place), reason, at))
            : orders;
}
