namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>The machine's clock, which can be set without moving its steady timer.</summary>
internal sealed class SettableClock : TimeProvider
{
    public TimeSpan Offset { get; set; }

    /// <summary>Moves both, as time that really passes does.</summary>
    public TimeSpan Passed { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Offset + Passed;

    public override long GetTimestamp() => base.GetTimestamp() + (long)(Passed.TotalSeconds * TimestampFrequency);
}
