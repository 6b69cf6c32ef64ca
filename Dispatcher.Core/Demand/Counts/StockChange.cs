using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

internal enum ChangeKind : byte
{
    /// <summary>Taken for riders, since nothing else explains it.</summary>
    Unexplained,

    /// <summary>The station said that a rider made it.</summary>
    Rider,
    Van,
    Flicker,

    /// <summary>Bikes that were locked as broken, unlocked, or taken away for repair.</summary>
    Broken,

    /// <summary>Across a gap in the record, a wrong count, or a time out of service.</summary>
    Unwatched,
}

/// <summary>Bikes that came to a station, or below zero left it.</summary>
/// <param name="At">When a reading showed it.</param>
/// <param name="WithinSeconds">How long before that it may have happened.</param>
internal readonly record struct StockChange(Moment At, int WithinSeconds, int Bikes, ChangeKind Kind)
{
    public bool IsByRiders => Kind is ChangeKind.Unexplained or ChangeKind.Rider;
}
