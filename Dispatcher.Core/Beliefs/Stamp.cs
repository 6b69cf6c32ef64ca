using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Beliefs;

/// <summary>Where a message comes in the order of its station's or van's messages.</summary>
internal readonly record struct Stamp(Instant At, long? Seq)
{
    public static readonly Stamp None = new(Instant.MinValue, Seq: null);

    /// <summary>Null for <see cref="None"/>.</summary>
    public Moment? Time => this == None ? null : Moment.Of(At);

    public bool IsOlderThan(Stamp other) => At < other.At || (At == other.At && Seq < other.Seq);
}
