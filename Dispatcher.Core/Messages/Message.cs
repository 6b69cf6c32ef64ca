using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Messages;

/// <summary>Something that the dispatcher is told. It learns about the present in no other way.</summary>
internal abstract record Message(string Id, Instant At)
{
    /// <summary>Orders the messages of one station or van that have the same <see cref="At"/>.</summary>
    public long? Seq { get; init; }
}

internal enum StatusCause
{
    Rental,
    Return,
    Van,
    Poll,
}

/// <summary>A station's stock, or the depot's, as an absolute count.</summary>
internal sealed record StationStatus(
    string Id,
    Instant At,
    string Station,
    int Bikes,
    int? FreeStands = null,
    StatusCause? Cause = null
) : Message(Id, At)
{
    /// <summary>False if it serves no riders. That keeps vans away too, unless <see cref="VansMayWork"/>.</summary>
    public bool InService { get; init; } = true;

    /// <summary>It is out of service only for riders, as when the whole system closes for the night.</summary>
    public bool VansMayWork { get; init; }

    /// <summary>Staff take any bike that comes, so the station is never full.</summary>
    public bool HasValet { get; init; }

    /// <summary>Broken bikes that block a stand. They are not part of <see cref="Bikes"/>.</summary>
    public int Broken { get; init; }
}

internal enum VanEventType
{
    ShiftStarted,
    Departed,
    Arrived,
    Moved,
    Finished,
    ShiftEnded,
    Skipped,
    BreakStarted,
    BreakEnded,
    Undone,

    /// <summary>The cargo was miscounted. No bike has moved.</summary>
    Corrected,
}

internal enum SkipReason
{
    Blocked,
    NoParking,
    StationFaulty,
    NotNeeded,
}

/// <param name="Place">Where the van is; after <see cref="VanEventType.Departed"/>, where it heads.</param>
/// <param name="Cargo">What is on board after the event; at the end of a shift, what is handed in.</param>
internal sealed record VanEvent(string Id, Instant At, string Van, VanEventType Type, string Place, Cargo Cargo)
    : Message(Id, At)
{
    public SkipReason? SkipReason { get; init; }

    /// <summary>The id of the event that this one takes back.</summary>
    public string? Undoes { get; init; }

    /// <summary>
    /// At the end of a shift, the working bikes that stay on board. They are not in the cargo handed in.
    /// </summary>
    public int Kept { get; init; }

    /// <summary>At the start of a shift that is not on the roster, when it ends.</summary>
    public Instant? Until { get; init; }

    /// <summary>All that the van holds as it sends this.</summary>
    public Cargo CargoOnBoard => Cargo + new Cargo(Kept);
}

internal sealed record VanPosition(string Id, Instant At, string Van, Position Position) : Message(Id, At);

/// <summary>Time has passed.</summary>
internal sealed record ClockTick(string Id, Instant At) : Message(Id, At);

/// <summary>Back to the opening state, at this time.</summary>
internal sealed record Reset(string Id, Instant At) : Message(Id, At);
