using BikeDispatch.Host.Storage;
using BikeDispatch.Tests.Host.Runtime;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

public sealed class FeedClockStepTests : IAsyncDisposable
{
    private const string NotRenting = """{"is_renting":false}""";

    private readonly SettableClock clock = new();
    private readonly ScriptedFeed feed = new();

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    [Fact]
    public async Task The_feed_is_followed_while_the_clock_is_a_year_ahead_and_once_it_is_put_right()
    {
        await feed.StartAsync();
        SetClock("07:00", day: 0);
        feed.Polled.Time = clock;
        await feed.Polled.RestartAsync(ClockSource.Wall);

        feed.SetBikes(7);
        feed.Stations[2].Status = NotRenting;
        await PollAsync("07:01", daysAhead: 365);
        Assert.Equal(7, feed.Bikes[0]);

        feed.SetBikes(6);
        await PollAsync("07:05");
        Assert.Equal(6, feed.Bikes[0]);

        foreach (var station in feed.Stations)
            station.Status = NotRenting;
        await PollAsync("08:00");
        Assert.Equal(["1", "2", "4", "5"], feed.Latest.Stations.OpenToVansOnly.Select(feed.Latest.City.IdOf));
    }

    private void SetClock(string time, int day) =>
        clock.Offset = Town.At(time, day).ToInstant().ToDateTimeOffset() - DateTimeOffset.UtcNow;

    /// <summary>The feed's own time is right.</summary>
    private async Task PollAsync(string time, int daysAhead = 0)
    {
        SetClock(time, daysAhead);
        await feed.Polled.SendAsync(TestMessages.Clock(time));
        await feed.PollAsync(time);
    }
}
