using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Messages;

namespace BikeDispatch.Dispatching.Saving;

/// <summary>Brings states that older releases stored up to the current version.</summary>
internal static class SavedStateUpgrade
{
    public static SavedVanState FromVersion1(SavedVanState state)
    {
        var upgraded = state with { AddedShifts = state.AddedDuty is { } added ? [added] : [] };
        if (state.LastStep is not { } step)
            return upgraded;

        // Version 1 did not apply later orders to the state before the last event. So that state gets the present
        // orders, and keeps only those of its own that the event used up.
        var before = step.Before;
        var endedShift = step.Type == VanEventType.ShiftEnded;
        var leftOrderedStop =
            step.Type is VanEventType.Finished or VanEventType.Skipped && before.Order?.Place == step.Place;
        var stayedOnDuty = before.Phase != VanPhase.OffDuty && state.Phase != VanPhase.OffDuty;
        Duty?[] addedShifts = [before.Phase == VanPhase.OffDuty ? before.AddedDuty : null, state.AddedDuty];
        var without = before with
        {
            Order = state.Order ?? (endedShift || leftOrderedStop ? before.Order : null),
            Note = state.Note ?? (endedShift ? before.Note : null),
            Duty = stayedOnDuty ? state.Duty : before.Duty,
            AddedShifts = [.. addedShifts.OfType<Duty>().Distinct().OrderBy(shift => shift.From)],
        };
        var movedCargo = before.Phase != VanPhase.OffDuty && step.Type is VanEventType.Moved or VanEventType.Finished;
        var unloaded = movedCargo ? new Cargo(before.Load - state.Load, before.Broken - state.Broken) : Cargo.None;
        return upgraded with { LastStep = step with { Before = without, Unloaded = unloaded } };
    }
}
