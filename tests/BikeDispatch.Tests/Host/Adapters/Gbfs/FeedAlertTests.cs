using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

public sealed class FeedAlertTests : IAsyncDisposable
{
    private readonly ScriptedFeed feed = new();

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    [Theory]
    [InlineData(0, 0, 0, 0, 0)]
    [InlineData(0, 0, 0, 8, 8)]
    [InlineData(20, 20, 20, 20, 20)]
    [InlineData(16, 16, 16, 16, 15)]
    [InlineData(3, 3, 3, 3, 3)]
    public async Task One_implausible_poll_is_held_back_with_an_alert(params int[] bikes)
    {
        await feed.StartAsync();
        feed.SetBikes(bikes);
        await feed.PollAsync("07:01");
        Assert.Equal([8, 8, 8, 8, 8], feed.Bikes);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
        Assert.Equal(Town.At("07:01"), feed.Latest.Now);

        feed.SetBikes(7, 8, 8, 8, 9);
        await feed.PollAsync("07:02");
        Assert.Equal([7, 8, 8, 8, 9], feed.Bikes);
        Assert.Empty(feed.Alerts);
    }

    [Fact]
    public async Task Implausible_counts_are_believed_after_five_minutes_but_never_as_riders()
    {
        await feed.StartAsync();
        feed.SetBikes(0, 0, 0, 0, 0);
        await feed.PollAsync("07:01");
        await feed.PollAsync("07:05");
        Assert.Equal([8, 8, 8, 8, 8], feed.Bikes);
        await feed.PollAsync("07:06");
        Assert.Equal([0, 0, 0, 0, 0], feed.Bikes);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);

        feed.SetBikes(8, 8, 8, 8, 8);
        await feed.PollAsync("07:07");
        Assert.Equal([8, 8, 8, 8, 8], feed.Bikes);
        var changes = feed.Recorded().Stations().SelectMany(station => station.Changes());
        Assert.Equal(Enumerable.Repeat(ChangeKind.Unwatched, 10), changes.Select(change => change.Kind));
    }

    [Fact]
    public async Task A_poll_of_zeros_is_held_back_also_just_after_the_stations_were_stocked()
    {
        feed.SetBikes(0, 0, 0, 0, 0);
        await feed.StartAsync();
        feed.SetBikes(8, 8, 8, 8, 8);
        await feed.PollAsync("07:01");
        await feed.PollAsync("07:06");
        feed.SetBikes(0, 0, 0, 0, 0);
        await feed.PollAsync("07:07");
        Assert.Equal([8, 8, 8, 8, 8], feed.Bikes);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
    }

    [Fact]
    public async Task A_return_to_the_counts_of_days_ago_is_held_back()
    {
        await feed.StartAsync();
        feed.SetBikes(16, 16, 16, 16, 16);
        await feed.PollAsync("07:01");
        await feed.PollAsync("07:06");
        feed.SetBikes(7, 7, 7, 7, 7);
        await feed.PollAsync("07:00", day: 2);
        Assert.Equal([16, 16, 16, 16, 16], feed.Bikes);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
    }

    [Fact]
    public async Task A_stuck_feed_is_found_again_at_the_first_poll_after_a_restart()
    {
        await feed.StartAsync();
        await feed.PollAsync("08:00");
        await feed.Polled.RestartAsync();
        await feed.PollAsync("08:01");
        Assert.Equal([AlertKind.FeedStuck], feed.Alerts);

        await feed.Polled.RestartAsync();
        feed.SetBikes(7);
        await feed.PollAsync("08:02");
        Assert.Empty(feed.Alerts);

        await feed.Polled.RestartAsync();
        feed.SetBikes(8);
        await feed.PollAsync("08:03");
        Assert.Empty(feed.Alerts);
    }

    [Fact]
    public async Task The_first_poll_after_a_restart_is_compared_with_the_belief()
    {
        await feed.StartAsync();
        feed.SetBikes(7, 8, 8, 8, 9);
        await feed.PollAsync("07:01");
        await feed.Polled.RestartAsync();
        feed.SetBikes(14, 16, 16, 16, 18);
        await feed.PollAsync("07:30");
        Assert.Equal([7, 8, 8, 8, 9], feed.Bikes);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
    }

    [Fact]
    public async Task A_poll_with_only_the_broken_bikes_is_not_taken_for_a_closed_system()
    {
        feed.Stations[0].Disabled = 11;
        await feed.StartAsync();
        feed.SetBikes(0, 0, 0, 0, 0);
        await feed.PollAsync("07:01");
        Assert.Empty(feed.OutOfService);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
    }

    [Fact]
    public async Task A_poll_that_omits_most_stations_is_held_back()
    {
        await feed.StartAsync();
        foreach (var station in feed.Stations.Skip(1))
            station.HasStatus = false;
        await feed.PollAsync("07:01");
        Assert.Empty(feed.OutOfService);
        Assert.Equal([AlertKind.FeedImplausible], feed.Alerts);
        await feed.PollAsync("07:06");
        Assert.Equal(["2", "3", "4", "5"], feed.OutOfService);
    }

    [Fact]
    public async Task Counts_that_stand_still_are_an_alert_by_day_and_not_at_night()
    {
        await feed.StartAsync();
        await feed.PollAsync("07:30");
        Assert.Empty(feed.Alerts);
        await feed.PollAsync("08:00");
        Assert.Equal([AlertKind.FeedStuck], feed.Alerts);

        feed.SetBikes(7);
        await feed.PollAsync("21:00");
        for (var hour = 0; hour <= 7; hour++)
            await feed.PollAsync($"{hour:00}:00", day: 1);
        Assert.Empty(feed.Alerts);
    }

    [Fact]
    public async Task With_a_model_counts_may_stand_still_in_the_hours_that_have_no_riders()
    {
        await feed.StartAsync(city => TripHistory.Write(city, from: "1", to: "2", hour: 17, tripsADay: 40));
        for (var hour = 8; hour <= 15; hour++)
            await feed.PollAsync($"{hour:00}:00");
        Assert.Empty(feed.Alerts);
        foreach (var time in (string[])["16:00", "17:00", "17:20", "17:40", "18:00"])
            await feed.PollAsync(time);
        Assert.Equal([AlertKind.FeedStuck], feed.Alerts);
    }

    [Fact]
    public async Task A_feed_that_keeps_failing_is_an_alert_until_it_answers()
    {
        await feed.StartAsync();
        feed.Polled.Fault = context => context.Response.WriteAsync("<html>");
        await feed.PollAsync("07:01");
        Assert.Empty(feed.Alerts);
        await feed.PollAsync("07:02");
        await feed.PollAsync("07:03");
        Assert.Equal([AlertKind.FeedDown], feed.Alerts);

        feed.Polled.Fault = null;
        await feed.PollAsync("07:04");
        Assert.Empty(feed.Alerts);
    }

    [Fact]
    public async Task Serve_starts_on_a_dead_feed_with_an_alert_and_with_the_stations_that_only_the_feed_lists()
    {
        await feed.StartAsync();
        feed.Stations.Add(new ScriptedStation("6", "Ferry", 45.05) { Bikes = 3 });
        await feed.PollAsync("07:01");
        await feed.Polled.StopAsync();
        feed.Polled.Fault = context =>
        {
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            context.Response.Headers.RetryAfter = "600";
            return Task.CompletedTask;
        };

        string[] folders = ["--city", feed.Polled.City, "--data", feed.Polled.Data];
        await using var serve = await RunningCommand.StartAsync([
            "serve",
            .. folders,
            "--gbfs",
            feed.Polled.Url,
            "--clock",
            "events",
            "--mqtt-port",
            "0",
        ]);
        JsonNode state = null!;
        await Eventually.TrueAsync(async () =>
        {
            state = (await serve.Http.GetFromJsonAsync<JsonNode>("/api/state"))!;
            return state["alerts"]!.AsArray().Any(alert => (string?)alert!["kind"] == "feedDown");
        });
        Assert.Equal("[8,8,8,8,8,3]", state["bikes"]!.ToJsonString());
    }
}
