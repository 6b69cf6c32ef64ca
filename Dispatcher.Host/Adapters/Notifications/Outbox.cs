using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>
/// Decides what one channel is told, and when. It does no I/O. Waits are measured in the time since the start, so a
/// clock that steps neither hastens nor stalls them.
/// </summary>
internal sealed class Outbox
{
    private static readonly TimeSpan FirstRetry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan LongestAskedWait = TimeSpan.FromHours(1);

    private readonly NotificationOptions options;
    private readonly TimeProvider time;
    private readonly long started;

    // The standing alerts that are not on the board just now.
    private readonly Dictionary<string, Absence> absences = [];

    // The standing alerts of the last run that this run has not seen yet.
    private readonly HashSet<string> notFoundAgain = [];
    private TimeSpan groupedAt;
    private TimeSpan quietUntil;

    public Outbox(OutboxState stored, NotificationOptions options, TimeProvider time)
    {
        this.options = options;
        this.time = time;
        started = time.GetTimestamp();
        State = stored;

        // An alert of a kind that is no longer chosen has not ended, so no end is sent.
        var kinds = options.Kinds.Select(WireName<AlertKind>.Of).ToHashSet();
        foreach (var (key, notice) in stored.Standing)
        {
            if (kinds.Contains(notice.Kind))
                notFoundAgain.Add(key);
            else
                State = State.Without(key);
        }

        // A service that keeps restarting must keep the gap too.
        if (time.GetUtcNow() - stored.LastSentAt is { } sinceSent)
            quietUntil = options.Gap - Longer(sinceSent, TimeSpan.Zero);
    }

    public OutboxState State { get; private set; }

    /// <summary>The attempts that have failed since one last succeeded.</summary>
    public int Failures { get; private set; }

    private TimeSpan Elapsed => time.GetElapsedTime(started);

    /// <summary>Queues a notice for each alert that is new, and for each that has been gone for long enough.</summary>
    public void Observe(IEnumerable<Notice> onBoard, DateTimeOffset now)
    {
        var wasEmpty = State.Waiting.IsEmpty;
        var keys = new HashSet<string>();
        foreach (var notice in onBoard)
        {
            keys.Add(notice.Key);
            absences.Remove(notice.Key);
            notFoundAgain.Remove(notice.Key);
            if (!State.Standing.ContainsKey(notice.Key))
                State = State.WithRaised(notice);
        }

        foreach (var key in State.Standing.Keys.Except(keys))
        {
            absences.TryAdd(key, new Absence(now, EndsAt: Elapsed + options.Delay));
            if (Elapsed < absences[key].EndsAt || (notFoundAgain.Contains(key) && Elapsed < options.Recheck))
                continue;
            State = State.WithEnded(key, absences[key].Since);
            absences.Remove(key);
        }

        if (wasEmpty)
            groupedAt = Elapsed + options.Delay;
    }

    /// <returns>The message to try now, if there is one.</returns>
    public Notification? Due(string city, DateTimeOffset now)
    {
        if (Elapsed < quietUntil)
            return null;
        if (State.Sending is null && !State.Waiting.IsEmpty && Elapsed >= groupedAt)
            State = State.WithMessage(city, now);
        return State.Sending;
    }

    public void OnSent()
    {
        State = State with { Sending = null, LastSentAt = time.GetUtcNow() };
        Failures = 0;
        quietUntil = Elapsed + options.Gap;
    }

    public void OnFailed(SendFailure failure)
    {
        var backOff = Math.Min(FirstRetry.TotalSeconds * Math.Pow(2, Failures), LongestRetry.TotalSeconds);
        var asked = Math.Min(failure.RetryAfter?.TotalSeconds ?? 0, LongestAskedWait.TotalSeconds);
        quietUntil = Elapsed + TimeSpan.FromSeconds(Math.Max(backOff, asked));
        Failures++;
    }

    private static TimeSpan Longer(TimeSpan first, TimeSpan second) => first > second ? first : second;

    private sealed record Absence(DateTimeOffset Since, TimeSpan EndsAt);
}
