using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.CityData.Folder;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Notifications;

/// <summary>The timing, with the default settings: a delay of 30 s, a gap of 300 s and a recheck of 600 s.</summary>
public class OutboxTests
{
    private static readonly NotificationOptions Defaults = new() { Channels = [] };

    private readonly FakeTimeProvider time = new();
    private readonly List<string> attempts = [];
    private Outbox outbox;
    private SendFailure? failure;
    private int second;

    public OutboxTests() => outbox = new Outbox(new OutboxState(), Defaults, time);

    [Fact]
    public void Alerts_are_grouped_and_messages_keep_their_gap()
    {
        StandUntil(10, "a");
        StandUntil(40, "a", "b");
        StandUntil(2000, "b", "c");
        Assert.Equal(["30: Raised a, Raised b", "330: Raised c, Ended a"], attempts);
    }

    [Fact]
    public void An_alert_that_returns_within_the_delay_has_not_ended()
    {
        StandUntil(1000, "a");
        StandUntil(1020);
        StandUntil(2000, "a");
        StandUntil(3000);
        Assert.Equal(["30: Raised a", "2060: Ended a"], attempts);
    }

    [Fact]
    public void After_a_restart_an_alert_has_time_to_be_found_again()
    {
        StandUntil(1000, "a", "b");
        outbox = new Outbox(outbox.State, Defaults, time);
        StandUntil(1500);
        StandUntil(3000, "a");
        Assert.Equal(["30: Raised a, Raised b", "1630: Ended b"], attempts);
    }

    [Fact]
    public void A_restart_keeps_the_gap()
    {
        StandUntil(100, "a");
        outbox = new Outbox(outbox.State, Defaults, time);
        StandUntil(1000, "a", "b");
        Assert.Equal(["30: Raised a", "330: Raised b"], attempts);
    }

    [Fact]
    public void A_kind_that_is_no_longer_chosen_gets_no_false_end()
    {
        StandUntil(100, "a");
        outbox = new Outbox(outbox.State, Defaults with { Kinds = new HashSet<AlertKind> { AlertKind.VanLate } }, time);
        StandUntil(2000);
        Assert.Equal(["30: Raised a"], attempts);
    }

    [Fact]
    public void Retries_slow_down_to_five_minutes_and_wait_longer_if_asked()
    {
        failure = new SendFailure("Down.");
        StandUntil(800, "a");
        failure = new SendFailure("Busy.", RetryAfter: TimeSpan.FromSeconds(1000));
        StandUntil(2000, "a");
        Assert.Equal(
            "30 31 33 37 45 61 93 157 285 541 841 1841",
            string.Join(' ', attempts.Select(attempt => attempt.Split(':')[0]))
        );
    }

    [Fact]
    public void A_dead_channel_keeps_a_bounded_queue_and_every_standing_alert()
    {
        failure = new SendFailure("Down.");
        for (var round = 1; round <= 800; round++)
            StandUntil(round * 40, $"passing-{round}");
        StandUntil(second + 100, "lasting");

        var kept = outbox.State.Sending!.Notices.Concat(outbox.State.Waiting).ToList();
        Assert.InRange(kept.Count, OutboxState.MostWaiting, OutboxState.MostWaiting + 5);
        Assert.Equal(800, kept.Count(notice => notice.State == NoticeState.Ended) + outbox.State.Omitted);
        Assert.Equal("lasting", kept.CountBy(notice => notice.Key).Single(count => count.Value == 1).Key);
    }

    private void StandUntil(int end, params string[] keys)
    {
        for (; second < end; second++)
        {
            var now = time.GetUtcNow();
            var notices = keys.Select(key => new Notice(NoticeState.Raised, key, "feedStale", key, "", now, now));
            outbox.Observe(notices, now);
            if (outbox.Due("Town", now) is { } message)
                Attempt(message);
            time.Advance(TimeSpan.FromSeconds(1));
        }
    }

    private void Attempt(Notification message)
    {
        var notices = message.Notices.Select(notice => $"{notice.State} {notice.Key}");
        attempts.Add($"{second}: {string.Join(", ", notices)}");
        if (failure is null)
            outbox.OnSent();
        else
            outbox.OnFailed(failure);
    }
}
