using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Vans;

/// <summary>How starting, adding and ending a shift change a van's state.</summary>
internal static class ShiftChanges
{
    /// <summary>The van takes up a shift. Added shifts that meet it become part of it.</summary>
    public static VanState WithShiftStarted(this VanState state, Duty duty)
    {
        var started = state with
        {
            Report = ReportAtStart(state.Report, duty),
            Orders = state.Orders with { ShiftEnd = null },
        };
        return started.WithAddedShiftsJoined(duty.To);
    }

    public static VanState WithShiftAdded(this VanState state, Duty added, Moment now)
    {
        var shifts = new List<Duty>();
        foreach (
            var shift in state
                .Orders.AddedShifts.Where(shift => shift.To > now)
                .Append(added)
                .OrderBy(shift => shift.From)
        )
        {
            if (shifts.Count > 0 && shifts[^1].Meets(shift))
                shifts[^1] = shifts[^1].JoinedWith(shift);
            else
                shifts.Add(shift);
        }
        var changed = state with { Orders = state.Orders with { AddedShifts = [.. shifts] } };
        return state.Report.OnDuty ? changed.WithAddedShiftsJoined(Moment.Max(now, state.Duty.To)) : changed;
    }

    /// <summary>Ends a shift now if the van works it, and calls it off if not. Any ordered stop is cancelled.</summary>
    public static VanState WithShiftEnded(this VanState state, Duty ended, Moment now)
    {
        var orders = state.Orders.WithNextStop(null) with
        {
            AddedShifts = state.Orders.AddedShifts.RemoveAll(ended.Meets),
            EndedShifts = state
                .Orders.EndedShifts.RemoveAll(old => old.To <= now - Seconds.PerDay || old == ended)
                .Add(ended),
        };
        var isWorked = state.Report.OnDuty && (ended.From == state.Duty.From || ended.From < state.Duty.To);
        return state with { Orders = isWorked ? orders with { ShiftEnd = Moment.Min(now, state.Duty.To) } : orders };
    }

    /// <summary>A van that starts the same shift again keeps what it has done in it.</summary>
    private static VanReport ReportAtStart(VanReport report, Duty duty) =>
        duty.From == report.StartedDuty.From
            ? report with
            {
                StartedDuty = duty,
            }
            : report with
            {
                StartedDuty = duty,
                HadBreak = false,
                Work = default,
            };

    /// <summary>Extends the present shift by each added shift that starts by this time, or by the new end.</summary>
    private static VanState WithAddedShiftsJoined(this VanState state, Moment startingBy)
    {
        var orders = state.Orders;
        var end = state.Duty.To;
        while (orders.AddedShifts is [var first, ..] && first.From <= Moment.Max(startingBy, end))
        {
            end = Moment.Max(end, first.To);
            orders = orders with { ShiftEnd = end, AddedShifts = orders.AddedShifts.RemoveAt(0) };
        }
        return state with { Orders = orders };
    }
}
