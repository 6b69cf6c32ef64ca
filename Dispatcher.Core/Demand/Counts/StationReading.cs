using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Why a station's count differs from the one before, as far as its source says.</summary>
internal enum ReadingCause : byte
{
    Unknown,
    Rider,
    Van,

    /// <summary>The record starts again here, so the difference means nothing.</summary>
    NewStart,
}

/// <summary>What a station held at a past moment. It holds until the station's next reading.</summary>
/// <param name="Bikes">Those that can be rented.</param>
internal readonly record struct StationReading(Moment At, int Bikes, int FreeStands)
{
    public int Broken { get; init; }

    /// <summary>Closed, or its count is not known. Such a station is neither empty nor full.</summary>
    public bool IsOutOfService { get; init; }

    public ReadingCause Cause { get; init; }

    public bool IsEmpty => !IsOutOfService && Bikes <= 0;

    public bool IsFull => !IsOutOfService && FreeStands <= 0;
}
