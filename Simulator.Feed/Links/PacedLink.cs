using BikeDispatch.Messages;
using BikeDispatch.Plans;
using NodaTime;

namespace BikeDispatch.Feed.Links;

/// <summary>Holds each message back until its time, at some multiple of real speed.</summary>
internal sealed class PacedLink(IDispatcherLink link, double speed, TimeProvider time, CancellationToken cancellation)
    : IDispatcherLink
{
    /// <summary>After a longer stall, such as a laptop's sleep, the lost time is not made up.</summary>
    private static readonly TimeSpan LongestCatchUp = TimeSpan.FromSeconds(5);

    /// <summary>The simulated time and the real timestamp from which the pace is measured.</summary>
    private (Instant At, long Timestamp)? start;

    /// <summary>Told how long each <see cref="Send"/> took, without the time that it was held back.</summary>
    public Action<TimeSpan>? Answered { get; init; }

    public void Report(StationStatus status)
    {
        // A polled count is older than the time at which it is sent, so it must not set the pace back.
        if (status.Cause != StatusCause.Poll || TimeUntil(status.At) > TimeSpan.Zero)
            WaitUntilDue(status);
        link.Report(status);
    }

    public IReadOnlyList<Plan> Send(Message message)
    {
        WaitUntilDue(message);
        var started = time.GetTimestamp();
        var plans = link.Send(message);
        Answered?.Invoke(time.GetElapsedTime(started));
        return plans;
    }

    private void WaitUntilDue(Message message)
    {
        var untilDue = TimeUntil(message.At);
        if (message is Reset || untilDue is null || untilDue < -LongestCatchUp)
            start = (message.At, time.GetTimestamp());
        else if (untilDue > TimeSpan.Zero)
            Task.Delay(untilDue.Value, time, cancellation).GetAwaiter().GetResult();
    }

    /// <summary>The real time that is left until a simulated time. Null before the first message.</summary>
    private TimeSpan? TimeUntil(Instant at)
    {
        if (start is null)
            return null;
        var simulatedSinceStart = (at - start.Value.At).ToTimeSpan();
        return simulatedSinceStart / speed - time.GetElapsedTime(start.Value.Timestamp);
    }
}
