using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.State;
using MediatR;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <summary>
/// Notices when the machine's clock jumps, by setting it beside the steady timer. The service cannot know which time is
/// right, so it follows the clock and tells someone. It looks at each commit, which is at least once a minute.
/// </summary>
internal sealed class ClockWatch(AlertBoard alerts, TimeProvider time, ILogger<ClockWatch> log)
    : INotificationHandler<BatchCommitted>
{
    private static readonly TimeSpan LeastStep = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan AlertLasts = TimeSpan.FromHours(1);

    private DateTimeOffset lastWall = time.GetUtcNow();
    private long lastTimestamp = time.GetTimestamp();
    private long? steppedAt;

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        var wall = time.GetUtcNow();
        var timestamp = time.GetTimestamp();
        var step = wall - lastWall - time.GetElapsedTime(lastTimestamp, timestamp);
        lastWall = wall;
        lastTimestamp = timestamp;

        // A step back while the service was down shows only in the dispatcher's own time.
        var dispatcherStep = TimeSpan.FromSeconds(notification.After.Now - notification.Before.Now ?? 0);
        if (step.Duration() < LeastStep && dispatcherStep < TimeSpan.Zero)
            step = dispatcherStep;

        if (step.Duration() >= LeastStep)
        {
            var text =
                $"The server's clock jumped {Describe(step)}, and the service now follows it. "
                + "Check that the server's time is right.";
            log.Warn(text);
            alerts.Raise(AlertKind.ClockStepped, text);
            steppedAt = timestamp;
        }
        else if (steppedAt is { } at && time.GetElapsedTime(at) >= AlertLasts)
        {
            alerts.Clear(AlertKind.ClockStepped);
            steppedAt = null;
        }
        return Task.CompletedTask;
    }

    private static string Describe(TimeSpan step)
    {
        var size = step.Duration();
        var amount = size switch
        {
            { TotalHours: < 2 } => $"{size.TotalMinutes:0} min",
            { TotalDays: < 2 } => $"{size.TotalHours:0} hours",
            _ => $"{size.TotalDays:0} days",
        };
        return $"{amount} {(step < TimeSpan.Zero ? "back" : "ahead")}";
    }
}
