using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Stations;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>Follows the vans from their events, and passes on what those tell of the stocks and of the pace.</summary>
internal sealed class FleetTracker(City city, StockTracker stock, Roster roster, PaceLearner pace)
{
    private readonly VanState[] states = [.. city.Vans.Select(_ => VanState.Parked)];

    public VanState this[VanIndex van] => states[van.Value];

    public void Reset() => Array.Fill(states, VanState.Parked);

    public void Restore(VanIndex van, VanState state) => states[van.Value] = state;

    /// <summary>
    /// Carries out an order, also on the state that an undo would bring back, so that it outlives one.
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
        var at = Moment.Of(stamp.At);
        var depotBikesBefore = stock.View.Bikes(Place.Depot);
        var impliesShift = message.Type is not (VanEventType.ShiftEnded or VanEventType.Corrected);
        var startsShift = message.Type == VanEventType.ShiftStarted || (!before.Report.OnDuty && impliesShift);
        var state = startsShift ? StartShift(van, message, stamp) : before;
        var report = state.Report;

        var workPlace = report.WorkPlace(message.Type, place);
        var unloaded = workPlace is null ? Cargo.None : report.Cargo - message.CargoOnBoard;
        if (workPlace is not null)
            stock.OnVanMove(workPlace.Value, unloaded, stamp.At, EarliestStartOfWork(report, unloaded, stamp.At));
        if (message.Type == VanEventType.ShiftEnded && report.OnDuty)
            stock.AddToDepot(message.Cargo.Bikes, stamp.At);
        if (message.Type == VanEventType.Skipped && !place.IsDepot)
            stock.SetSkip(place, StationSkip.From(at, message.SkipReason ?? SkipReason.Blocked));
        if (message.Type == VanEventType.Corrected && report.RecentStops is [.., var lastStop])
            stock.StopAwaitingConfirmation(lastStop.Station);
        if (report.StopTimedBy(message, place, at) is { } timed)
            pace.Add(timed);

        var bikesToDepot = stock.View.Bikes(Place.Depot) - depotBikesBefore;
        states[van.Value] = new VanState(
            report.After(message, place, stamp, pace.Travel, roster.BreakOf(van, state.Duty, at)),
            OrdersAfter(state, message.Type, place, at)
        )
        {
            UndoPoint = new UndoPoint(
                before with
                {
                    UndoPoint = null,
                },
                message.Type,
                workPlace ?? place,
                bikesToDepot,
                unloaded
            ),
        };
        return unloaded;
    }

    /// <summary>Takes back the van's last event, and what it did to the stocks. Orders given since then stay.</summary>
    public void Undo(VanIndex van, string messageId, Stamp stamp)
    {
        var undo = this[van].UndoPoint!;
        stock.AddToDepot(-undo.BikesToDepot, stamp.At);
        if (!undo.Place.IsDepot && (undo.Unloaded != Cargo.None || undo.Type == VanEventType.Finished))
            stock.UndoVanMove(undo.Place, undo.Unloaded, this[van].Report.LastEvent.At);
        if (undo.Type == VanEventType.Skipped)
            stock.SetSkip(undo.Place, null);
        states[van.Value] = undo.Without with
        {
            Report = undo.Without.Report with { LastEvent = stamp, LastEventId = messageId },
        };
    }

    /// <summary>A van under way is expected after the drive from where it really is.</summary>
    public void OnPosition(VanIndex van, Position position, Stamp stamp)
    {
        var report = this[van].Report with { Position = position, LastPosition = stamp };
        if (report.Phase == VanPhase.Driving && stamp.At >= report.LastEvent.At)
        {
            var restOfLeg = pace.Travel.From(position, report.Place);
            report = report with { ArrivedAt = pace.Travel.Arrival(restOfLeg, Moment.Of(stamp.At)) };
        }
        states[van.Value] = this[van] with { Report = report };
    }

    /// <summary>A van that never ended its shift goes on into its next one, and is not sent home for ever.</summary>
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

    private VanState StartShift(VanIndex van, VanEvent message, Stamp stamp)
    {
        var state = this[van];
        var at = Moment.Of(stamp.At);
        // Bikes that the van kept, or still holds because it never ended its shift, do not come from the depot.
        stock.AddToDepot(state.Report.Cargo.Bikes - message.Cargo.Bikes, stamp.At);
        stock.ResumeCollectingBroken();

        // A second tap on Start must not wipe out an end that the console gave the shift.
        var keepsShift =
            state.Report.OnDuty
            && state.Orders.ShiftEnd is { } end
            && at < Moment.Max(end, state.Report.StartedDuty.To);
        if (!keepsShift)
        {
            var until = message.Until is { } stated ? Moment.Of(stated) : (Moment?)null;
            state = state.WithShiftStarted(roster.StartingAt(van, state, at, until));
        }
        return state with
        {
            Report = state.Report with
            {
                Phase = VanPhase.Waiting,
                Cargo = message.Cargo,
                DepartedAt = at,
                IdleSince = at,
            },
        };
    }

    /// <summary>An <c>arrived</c> may come late or never, but the work cannot have begun before the van left.</summary>
    private Instant EarliestStartOfWork(VanReport before, Cargo unloaded, Instant at)
    {
        if (before.Phase != VanPhase.Working)
            return before.LastEvent.At;
        var bikes = Math.Abs(unloaded.Bikes) + Math.Abs(unloaded.Broken);
        var usualSeconds = bikes * pace.Travel.Handling.SecondsPerBike;
        var hadTimeForIt = 2 * (Moment.Of(at) - before.ArrivedAt) >= usualSeconds;
        if (!hadTimeForIt)
            return Moment.Min(before.DepartedAt, before.ArrivedAt).ToInstant();

        // A drive that seems to have taken longer than usual may have included the work.
        var dueAt = before.IsStopTimed
            ? pace.Travel.Arrival(before.Origin, before.Place, before.DepartedAt)
            : before.ArrivedAt;
        return Moment.Min(dueAt, before.ArrivedAt).ToInstant();
    }

    /// <summary>Takes away the orders that an event has carried out, or made impossible.</summary>
    private VanOrders OrdersAfter(VanState before, VanEventType type, Place place, Moment at)
    {
        var orders = before.Orders;
        if (orders.NextStop is { } stop)
        {
            var wasSentHome = type == VanEventType.ShiftEnded && stop.Place.IsDepot;
            if (wasSentHome || before.Report.FinishedPlace(type, place) == stop.Place)
                orders = orders.WithNextStop(null);
            else if (type == VanEventType.Skipped && place == stop.Place)
                orders = Dropping(orders, DropReason.Skipped, at);
        }
        return type == VanEventType.ShiftEnded
            ? Dropping(orders, DropReason.ShiftEnded, at) with
            {
                Note = null,
            }
            : orders;
    }

    private VanOrders Dropping(VanOrders orders, DropReason reason, Moment at) =>
        orders.NextStop is { } stop
            ? orders.WithNextStopDropped(new DroppedOrder(city.IdOf(stop.Place), reason, at))
            : orders;
}
