using System.Collections.Immutable;
using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Beliefs;

/// <summary>A stop that the van must make next.</summary>
/// <param name="Bikes">Null brings the station towards half.</param>
internal sealed record OrderedStop(Place Place, int? Bikes);

internal sealed record DriverNote(string Id, string Text, Moment At);

/// <summary>Why an ordered stop will not be made. The names are published and stored.</summary>
internal enum DropReason
{
    NoTimeLeft,
    StationClosed,
    StationRemoved,
    OutsideZone,
    Skipped,
    ShiftEnded,
}

/// <summary>An ordered stop that was given up, kept so that the console can say so.</summary>
/// <param name="PlaceId">An id, because the place may have left the city.</param>
internal sealed record DroppedOrder(string PlaceId, DropReason Reason, Moment At)
{
    /// <summary>As ordered. Kept where the station has left the city, in case it soon comes back.</summary>
    public int? Bikes { get; init; }
}

/// <summary>What the console has ordered for one van, and still holds.</summary>
internal sealed record VanOrders
{
    public static readonly VanOrders None = new();

    public OrderedStop? NextStop { get; init; }

    /// <summary>The last ordered stop, if it was given up. The next order or cancellation clears it.</summary>
    public DroppedOrder? Dropped { get; init; }

    public DriverNote? Note { get; init; }

    /// <summary>The end of the van's present shift, if an order has set it.</summary>
    public Moment? ShiftEnd { get; init; }

    /// <summary>Shifts beyond the roster that the van has yet to start. They are in order, and no two meet.</summary>
    public ImmutableArray<Duty> AddedShifts { get; init; } = [];

    /// <summary>Shifts that were ended or called off. A rostered shift that starts within one is not worked.</summary>
    public ImmutableArray<Duty> EndedShifts { get; init; } = [];

    public VanOrders WithNextStop(OrderedStop? stop) => this with { NextStop = stop, Dropped = null };

    public VanOrders WithNextStopDropped(DroppedOrder dropped) => this with { NextStop = null, Dropped = dropped };
}
