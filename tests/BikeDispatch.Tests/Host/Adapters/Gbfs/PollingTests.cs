using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime;
using BikeDispatch.Time;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

public sealed class PollingTests : IAsyncDisposable
{
    private readonly PolledService feed = new();

    private IReadOnlyList<int> Bikes => feed.Service.Latest.Stations.Bikes;

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    [Fact]
    public async Task Boulders_snapshots_drive_the_service_to_the_last_stock_and_a_van_gets_routes()
    {
        var folder = Shell.Shared("data/gbfs/bcycle-boulder");
        var series = Directory
            .GetFiles(Path.Combine(folder, "series"))
            .Order(StringComparer.Ordinal)
            .Select(Unzip)
            .ToList();
        feed.Information = File.ReadAllText(Path.Combine(folder, "station_information.json"));
        feed.Status = series[0];
        await feed.StartAsync("America/Denver", edit: city => SetVans(city, "van-1"));
        foreach (var snapshot in series)
        {
            feed.Status = snapshot;
            await feed.PollAsync();
            if (snapshot == series[0])
                await feed.SendAsync(TestMessages.Start() with { At = feed.Service.Latest.Now!.Value.ToInstant() });
        }

        var last = JsonNode.Parse(series[^1])!;
        var city = feed.Service.Latest.City;
        var stock = last["data"]!["stations"]!
            .AsArray()
            .ToDictionary(row => (string)row!["station_id"]!, row => (int)row!["num_bikes_available"]!);
        Assert.Equal(30, series.Count);
        Assert.Equal(stock.Count, city.Stations.Count);
        Assert.Equal(city.Stations.Select(station => stock[station.Id]), Bikes);
        Assert.Equal(new Moment((long)last["last_updated"]!), feed.Service.Latest.Now);
        Assert.Contains(feed.Service.Latest.Vans[0].Plan.Stops, stop => !stop.Place.IsDepot && stop.Bikes != 0);
        Assert.InRange(feed.CountStatuses(), stock.Count + 1, 3 * stock.Count);
        Assert.Contains(feed.Warnings, warning => warning.Contains("no demand model", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Only_changes_go_on_the_bus_and_a_quiet_feed_is_not_stale_but_a_frozen_one_is()
    {
        await StartAsync();
        await PollAsync("07:01", 5, 4, 5, 5);
        Assert.Equal(5, feed.CountStatuses());
        for (var minute = 2; minute < 60; minute++)
            await PollAsync($"07:{minute:00}", 5, 4, 5, 5);
        Assert.InRange(feed.CountStatuses(), 6, 5 + 12);
        Assert.False(IsStale());

        await feed.SendAsync(TestMessages.Clock("09:00"));
        await feed.PollAsync();
        Assert.True(IsStale());
    }

    [Fact]
    public async Task A_move_that_the_feed_never_shows_is_dropped_and_one_that_it_shows_counts_once()
    {
        await StartAsync();
        await feed.SendAsync(
            TestMessages.Start(),
            TestMessages.Van("07:05", VanEventType.Arrived, "s0", 5),
            TestMessages.Van("07:08", VanEventType.Finished, "s0", 2)
        );
        await PollAsync("07:07", 5, 5, 5, 5);
        Assert.Equal(8, Bikes[0]);
        await PollAsync("07:09", 5, 5, 5, 5);
        Assert.Equal(5, Bikes[0]);

        await feed.SendAsync(
            TestMessages.Van("07:15", VanEventType.Arrived, "s1", 2),
            TestMessages.Van("07:17", VanEventType.Finished, "s1", 0)
        );
        await PollAsync("07:18", 5, 7, 5, 5);
        Assert.Equal([5, 7, 5, 5], Bikes);
    }

    [Fact]
    public async Task A_station_that_is_out_of_contact_does_not_undo_a_vans_move()
    {
        await StartAsync();
        await feed.SendAsync(TestMessages.Start(), TestMessages.Van("07:08", VanEventType.Finished, "s0", 2));
        var daysAgo = Town.At("07:00", day: -3).UnixSeconds;
        var rows = Enumerable
            .Range(0, 4)
            .Select(index => new
            {
                station_id = $"s{index}",
                num_bikes_available = 5,
                is_renting = 1,
                last_reported = daysAgo,
            });

        foreach (var time in (string[])["07:10", "07:30", "09:00"])
        {
            feed.Status = PolledService.Document(Town.At(time).UnixSeconds, rows);
            await feed.PollAsync();
            Assert.Equal(8, Bikes[0]);
        }
    }

    [Fact]
    public async Task A_failing_feed_keeps_the_last_counts_and_is_asked_less_and_less_often()
    {
        var now = DateTimeOffset.UtcNow.ToUnixTimeSeconds();
        SetFeed(now - 600, 1, 2, 3, 4);
        await feed.StartAsync("Europe/Rome", ClockSource.Wall);
        Assert.Equal(60, (await feed.PollAsync()).TotalSeconds);

        (int Code, string Body, int Wait)[] faults =
        [
            (200, PolledService.Document(now, []), 120),
            (200, "<html>", 240),
            (503, "", 300),
            (429, "", 900),
            (200, "{\"data\":", 300),
        ];
        foreach (var (code, body, wait) in faults)
        {
            feed.Fault = context =>
            {
                context.Response.StatusCode = code;
                context.Response.Headers.RetryAfter = code == 429 ? "900" : null;
                return context.Response.WriteAsync(body);
            };
            Assert.Equal(wait, (await feed.PollAsync()).TotalSeconds);
            Assert.Equal([1, 2, 3, 4], Bikes);
            Assert.Matches(@"they are 1\d min old", feed.Warnings.Last());
        }

        feed.Fault = null;
        SetFeed(now - 900, 9, 9, 9, 9);
        await feed.PollAsync();
        SetFeed(now, 0, -1, 30, 4);
        Assert.Equal(60, (await feed.PollAsync()).TotalSeconds);
        Assert.Equal([0, 2, 30, 4], Bikes);
    }

    [Fact]
    public async Task Stations_come_pause_and_go_on_the_same_port_and_the_folder_is_not_written()
    {
        await StartAsync();
        var address = feed.Service.Address;
        var saved = File.ReadAllText(Path.Combine(feed.City, "stations.csv"));
        await PollAsync("07:01", 1, 2, 3, 4, 7);
        Assert.Equal([1, 2, 3, 4, 7], Bikes);

        SetFeed(Town.At("07:02").UnixSeconds, 1, 2, 3, 4, 7);
        feed.Status = feed.Status.Replace("3,\"is_renting\":1", "3,\"is_renting\":0", StringComparison.Ordinal);
        await feed.PollAsync();
        Assert.Equal([Place.Station(2)], feed.Service.Latest.Stations.OutOfService);

        await PollAsync("07:03", 1, 2, 3);
        using var http = new HttpClient { BaseAddress = address };
        var city = await http.GetFromJsonAsync<JsonNode>("/api/city", TestContext.Current.CancellationToken);
        Assert.Equal(5, city!["stations"]!.AsArray().Count);
        Assert.Equal([Place.Station(3), Place.Station(4)], feed.Service.Latest.Stations.OutOfService);
        Assert.Equal(saved, File.ReadAllText(Path.Combine(feed.City, "stations.csv")));
    }

    [Fact]
    public async Task An_edited_roster_is_taken_in_and_a_broken_edit_is_not()
    {
        await StartAsync();
        await feed.SendAsync(TestMessages.Start());
        await PollAsync("07:01", 0, 10, 5, 5, 3);
        var version = feed.Service.Latest.Vans[0].Plan.Version;
        SetVans(feed.City, "van-1", "van-2");
        await feed.NoticeEditAsync();
        Assert.Equal([0, 10, 5, 5, 3], Bikes);
        Assert.Equal(2, feed.Service.Latest.Vans.Count);
        Assert.Equal(5, feed.Service.Latest.Vans[0].State.Report.Cargo.Bikes);
        Assert.Equal(version, feed.Service.Latest.Vans[0].Plan.Version);

        File.WriteAllText(Path.Combine(feed.City, "city.json"), "{ \"name\": ");
        await feed.NoticeEditAsync();
        Assert.Contains("last good city", feed.Warnings.Last());
        await feed.SendAsync(TestMessages.Start() with { Van = "van-2" });
    }

    [Fact]
    public async Task Serve_polls_by_itself_and_notices_an_edit()
    {
        await StartAsync();
        await using var serve = await RunningCommand.StartAsync(
            "serve",
            "--city",
            feed.City,
            "--gbfs",
            feed.Url,
            "--clock",
            "events",
            "--data",
            $"{feed.Data}-2",
            "--mqtt-port",
            "0"
        );
        SetFeed(Town.At("07:01").UnixSeconds, 1, 2, 3, 4);
        SetVans(feed.City, "van-1", "van-2");
        await Eventually.TrueAsync(async () =>
        {
            try
            {
                var state = (await serve.Http.GetFromJsonAsync<JsonNode>("/api/state"))!;
                return state["bikes"]!.ToJsonString() == "[1,2,3,4]" && state["vans"]!.AsArray().Count == 2;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        });
        Assert.Equal(0, await serve.StopAsync());
    }

    private static string Unzip(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private static void SetVans(string city, params string[] ids)
    {
        var path = Path.Combine(city, "city.json");
        var settings = JsonNode.Parse(File.ReadAllText(path))!;
        settings["vans"] = new JsonArray([
            .. ids.Select(id =>
                JsonNode.Parse($$"""{"id":"{{id}}","capacity":14,"shifts":[{"from":"07:00","to":"20:00"}]}""")
            ),
        ]);
        File.WriteAllText(path, settings.ToJsonString());
    }

    private bool IsStale() => AlertRules.FindIn(feed.Service.Latest).Any(alert => alert.Kind == AlertKind.FeedStale);

    private async Task StartAsync()
    {
        SetFeed(Town.At("07:00").UnixSeconds, 5, 5, 5, 5);
        await feed.StartAsync("Europe/Rome", edit: city => SetVans(city, "van-1"));
        await feed.PollAsync();
    }

    private Task<TimeSpan> PollAsync(string time, params int[] bikes)
    {
        SetFeed(Town.At(time).UnixSeconds, bikes);
        return feed.PollAsync();
    }

    private void SetFeed(long updated, params int[] bikes)
    {
        feed.Information = PolledService.Document(
            updated,
            bikes.Select(
                (_, index) =>
                    new
                    {
                        station_id = $"s{index}",
                        lat = 45 + index / 100.0,
                        lon = 10,
                        capacity = 10,
                    }
            )
        );
        feed.Status = PolledService.Document(
            updated,
            bikes.Select(
                (count, index) =>
                    new
                    {
                        station_id = $"s{index}",
                        num_bikes_available = count,
                        is_renting = 1,
                    }
            )
        );
    }
}
