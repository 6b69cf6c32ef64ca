using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>Works out the vans' moves from changes in their loads, and adds each to its station's record.</summary>
internal sealed class VanMoveTracker(City city, CountCollector counts)
{
    private readonly Dictionary<string, AfterEvent> vansById = [];

    public void OnEvent(VanEvent message, Moment at)
    {
        var before = vansById.GetValueOrDefault(message.Van);
        vansById[message.Van] =
            message.Type == VanEventType.Undone ? Undo(before, message, at) : Apply(before, message, at);
    }

    public void ForgetVans() => vansById.Clear();

    private static AfterEvent Undo(AfterEvent? undone, VanEvent message, Moment at)
    {
        if (undone?.Added is { } added)
            added.MovesThere.Remove(added.Move);
        return undone?.Previous ?? new AfterEvent(message.Cargo.Bikes, EarliestMove: at, WorkingAt: null);
    }

    private static AfterEvent After(AfterEvent? before, VanEvent message, Moment at)
    {
        // A miscount changes neither where the van is, nor whether it is on duty.
        if (message.Type == VanEventType.Corrected)
        {
            return before?.Load is null
                ? new AfterEvent(Load: null, EarliestMove: at, WorkingAt: null)
                : before with
                {
                    Load = message.Cargo.Bikes,
                };
        }

        var isWorking = message.Type is VanEventType.Arrived or VanEventType.Moved;
        var continuesStop = isWorking && before?.WorkingAt == message.Place;
        return new AfterEvent(
            Load: message.Type == VanEventType.ShiftEnded ? null : message.Cargo.Bikes,
            EarliestMove: continuesStop ? before!.EarliestMove : at,
            WorkingAt: isWorking ? message.Place : null
        );
    }

    /// <summary>Where the van was when its load changed, if this event tells of work at a stop.</summary>
    private static string? WorkPlace(AfterEvent before, VanEvent message)
    {
        if (message.Type is VanEventType.Moved or VanEventType.Finished)
            return message.Place;
        // Leaving a stop with no finished counts as finishing it, as it does for the dispatcher.
        var goesOn = message.Type is VanEventType.Departed or VanEventType.Arrived or VanEventType.ShiftEnded;
        return goesOn && message.Place != before.WorkingAt ? before.WorkingAt : null;
    }

    private AfterEvent Apply(AfterEvent? before, VanEvent message, Moment at) =>
        After(before, message, at) with
        {
            // Only one event can be undone, so nothing older is kept.
            Previous = before is null ? null : before with { Previous = null },
            Added = AddMove(before, message, at),
        };

    /// <returns>Null if the event moved no bikes at a station.</returns>
    private AddedMove? AddMove(AfterEvent? before, VanEvent message, Moment at)
    {
        if (before?.Load is not { } loadBefore || WorkPlace(before, message) is not { } placeId)
            return null;
        var unloaded = loadBefore - message.CargoOnBoard.Bikes;
        if (unloaded == 0 || !city.TryFindStation(placeId, out var place))
            return null;
        var movesThere = counts.MovesAt(place.Index);
        var move = new VanMove(before.EarliestMove, at, unloaded);
        movesThere.Add(move);
        return new AddedMove(movesThere, move);
    }

    private sealed record AddedMove(List<VanMove> MovesThere, VanMove Move);

    /// <summary>What is known of a van after one of its events.</summary>
    /// <param name="Load">Null off duty.</param>
    /// <param name="EarliestMove">The earliest that its next move can have begun.</param>
    /// <param name="WorkingAt">The place of the stop that it has begun and not yet finished, if any.</param>
    private sealed record AfterEvent(int? Load, Moment EarliestMove, string? WorkingAt)
    {
        /// <summary>What an undo goes back to.</summary>
        public AfterEvent? Previous { get; init; }

        /// <summary>What an undo takes away.</summary>
        public AddedMove? Added { get; init; }
    }
}
