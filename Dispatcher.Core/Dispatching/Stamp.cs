using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>A message's place in the order of its station or van.</summary>
internal readonly record struct Stamp(Instant At, long? Seq)
{
    public static readonly Stamp None = new(Instant.MinValue, null);

    public bool IsOlderThan(Stamp other) => At < other.At || (At == other.At && Seq < other.Seq);
}
