using System.Collections.Immutable;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>What one channel has been told, and what it is still owed. It is stored as JSON.</summary>
internal sealed record OutboxState
{
    /// <summary>Past this many, alerts that both began and ended unsent are only counted.</summary>
    public const int MostWaiting = 1000;

    /// <summary>By key: the alerts whose beginning is sent or waiting, and whose end is not.</summary>
    public ImmutableDictionary<string, Notice> Standing { get; init; } = [];

    /// <summary>Oldest first.</summary>
    public ImmutableList<Notice> Waiting { get; init; } = [];

    public int Omitted { get; init; }

    /// <summary>The message that is tried until the receiver takes it. It does not change meanwhile.</summary>
    public Notification? Sending { get; init; }

    public DateTimeOffset? LastSentAt { get; init; }

    public OutboxState WithRaised(Notice notice) =>
        this with
        {
            Standing = Standing.Add(notice.Key, notice),
            Waiting = Waiting.Add(notice),
        };

    public OutboxState WithEnded(string key, DateTimeOffset at)
    {
        var raised = Standing[key];
        var without = Without(key);
        var unsentAt = Waiting.Count >= MostWaiting ? Waiting.LastIndexOf(raised) : -1;
        if (unsentAt >= 0)
            return without with { Waiting = Waiting.RemoveAt(unsentAt), Omitted = Omitted + 1 };
        return without with { Waiting = Waiting.Add(raised with { State = NoticeState.Ended, At = at }) };
    }

    /// <summary>Forgets an alert, and sends no end.</summary>
    public OutboxState Without(string key) => this with { Standing = Standing.Remove(key) };

    /// <summary>Makes one message of all that waits.</summary>
    public OutboxState WithMessage(string city, DateTimeOffset at) =>
        this with
        {
            Sending = new Notification(Notification.NewId(), at, city, Waiting, Omitted),
            Waiting = [],
            Omitted = 0,
        };
}
