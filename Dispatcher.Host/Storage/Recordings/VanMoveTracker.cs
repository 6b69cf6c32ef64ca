using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>Works out the vans' moves from changes in their loads, and adds each to its station's record.</summary>
/// <param name="stations">In the city's order.</param>
internal sealed class VanMoveTracker(City city, StationRecord[] stations)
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
            added.Station.Moves.Remove(added.Move);
        return undone?.Previous ?? new AfterEvent(message.Cargo.Bikes, EarliestMove: at, IsWorking: false);
    }

    private AfterEvent Apply(AfterEvent? before, VanEvent message, Moment at)
    {
        var continuesStop = message.Type == VanEventType.Moved && before is { IsWorking: true };
        return new AfterEvent(
            Load: message.Type == VanEventType.ShiftEnded ? null : message.Cargo.Bikes,
            EarliestMove: continuesStop ? before!.EarliestMove : at,
            IsWorking: message.Type is VanEventType.Arrived or VanEventType.Moved
        )
        {
            // Only one event can be undone, so nothing older is kept.
            Previous = before is null ? null : before with { Previous = null },
            Added = AddMove(before, message, at),
        };
    }

    /// <returns>Null if the event moved no bikes at a station.</returns>
    private AddedMove? AddMove(AfterEvent? before, VanEvent message, Moment at)
    {
        if (message.Type is not (VanEventType.Moved or VanEventType.Finished) || before?.Load is not { } loadBefore)
            return null;
        var unloaded = loadBefore - message.Cargo.Bikes;
        if (unloaded == 0 || !city.TryFindStation(message.Place, out var place))
            return null;
        var station = stations[place.Index];
        var move = new VanMove(before.EarliestMove, at, unloaded);
        station.Moves.Add(move);
        return new AddedMove(station, move);
    }

    private sealed record AddedMove(StationRecord Station, VanMove Move);

    /// <summary>What is known of a van after one of its events.</summary>
    /// <param name="Load">Null off duty.</param>
    /// <param name="EarliestMove">The earliest that its next move can have begun.</param>
    private sealed record AfterEvent(int? Load, Moment EarliestMove, bool IsWorking)
    {
        /// <summary>What an undo goes back to.</summary>
        public AfterEvent? Previous { get; init; }

        /// <summary>What an undo takes away.</summary>
        public AddedMove? Added { get; init; }
    }
}
