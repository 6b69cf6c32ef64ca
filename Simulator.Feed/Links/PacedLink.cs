using BikeDispatch.Messages;
using BikeDispatch.Plans;
using NodaTime;

namespace BikeDispatch.Feed.Links;

/// <summary>Holds each message back until its time, at some multiple of real speed.</summary>
internal sealed class PacedLink(IDispatcherLink link, double speed, TimeProvider time, CancellationToken cancellation)
    : IDispatcherLink
{
    /// <summary>After a longer stall, such as a laptop's sleep, go on from here instead of racing to catch up.</summary>
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(5);

    private (Instant At, long Timestamp)? anchor;

    /// <summary>Told how long each <see cref="Send"/> took, without the time that it was held back.</summary>
    public Action<TimeSpan>? Answered { get; init; }

    public void Report(StationStatus status)
    {
        HoldBack(status);
        link.Report(status);
    }

    public IReadOnlyList<Plan> Send(Message message)
    {
        HoldBack(message);
        var started = time.GetTimestamp();
        var plans = link.Send(message);
        Answered?.Invoke(time.GetElapsedTime(started));
        return plans;
    }

    private void HoldBack(Message message)
    {
        var early = anchor is var (at, timestamp)
            ? (message.At - at).ToTimeSpan() / speed - time.GetElapsedTime(timestamp)
            : TimeSpan.MinValue;
        if (message is Reset || early < -LongestCatchUp)
            anchor = (message.At, time.GetTimestamp());
        else if (early > TimeSpan.Zero)
            Task.Delay(early, time, cancellation).GetAwaiter().GetResult();
    }
}
