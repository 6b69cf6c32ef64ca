using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Adapters.Gbfs;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class ServeFromFeedTests : IAsyncLifetime
{
    private ServedFeed served = null!;

    public async ValueTask InitializeAsync() => served = await ServedFeed.CreateAsync();

    public ValueTask DisposeAsync() => served.DisposeAsync();

    [Fact]
    public async Task From_an_empty_folder_it_learns_for_two_weeks_and_then_routes_a_van_by_its_forecast()
    {
        await served.StartAsync();
        var first = await served.PlayToMorningAsync(day: 0);
        Assert.Equal("tooFewDays", (string)first["lastRefit"]!["outcome"]!);
        Assert.True((bool)(await served.GetAsync("/api/city"))["demandGuessed"]!);
        Assert.Contains(Path.Combine(served.City, "city.json"), served.Command.Output);

        // Every station is half full, so without a forecast a van has nothing to do.
        Assert.Empty(await StartShiftAsync(day: 0));
        await SendAsync(VanEventType.ShiftEnded, day: 0);

        var learnt = await served.PlayToMorningAsync(day: 14);
        Assert.True((bool)learnt["learnt"]!);
        Assert.Equal("2025-05-14", (string)learnt["firstDay"]!);
        Assert.False((bool)(await served.GetAsync("/api/city"))["demandGuessed"]!);
        Assert.Contains("Nightly refit: A new model is in use.", served.Command.Errors);
        var state = await served.GetAsync("/api/state");
        Assert.Empty(state["alerts"]!.AsArray());
        Assert.Equal([10, 10, 10, 10], state["bikes"]!.AsArray().Select(bikes => (int)bikes!));

        var bikesByStation = await StartShiftAsync(day: 14);
        Assert.InRange(bikesByStation["homes"], 2, CommuterFeed.Commuters);
        Assert.InRange(bikesByStation["offices"], -CommuterFeed.Commuters, -2);
    }

    [Fact]
    public async Task A_restart_keeps_the_edited_city_and_its_model_while_the_feed_is_down_and_no_file_has_the_key()
    {
        const string Key = "synthetic-key-0123456789";
        served.Feed.Key = Key;
        await served.StartAsync("--gbfs-key", $"key={Key}");
        var before = await served.PlayToMorningAsync(day: 3);
        var settings = Path.Combine(served.City, "city.json");
        File.WriteAllText(settings, File.ReadAllText(settings).Replace("van-1", "blue"));
        await Eventually.TrueAsync(async () =>
            (string)(await served.GetAsync("/api/city"))["vans"]![0]!["id"]! == "blue"
        );
        var version = (string)(await served.GetAsync("/api/city"))["cityVersion"]!;
        var printed = served.Command.Output + served.Command.Errors;

        served.Feed.IsDown = true;
        await served.StartAsync("--gbfs-key", $"key={Key}");
        Assert.True((bool)before["learnt"]!);
        Assert.Equal(before.ToString(), (await served.DemandAsync()).ToString());
        Assert.Equal(version, (string)(await served.GetAsync("/api/city"))["cityVersion"]!);
        await Eventually.TrueAsync(() => served.Command.Errors.Contains("HTTP 503"));
        Assert.DoesNotContain(Key, printed + served.Command.Output + served.Command.Errors);

        await served.StopAsync();
        var files = Directory.GetFiles(served.Data, "*", SearchOption.AllDirectories);
        Assert.All(files, file => Assert.DoesNotContain(Key, File.ReadAllText(file)));
    }

    [Fact]
    public async Task A_feed_that_is_down_or_has_no_time_zone_leaves_nothing_in_the_way_of_the_next_try()
    {
        served.Feed.IsDown = true;
        Assert.Contains("HTTP 503", await served.RefusalAsync("--gbfs", served.Feed.Url));
        served.Feed.IsDown = false;
        served.Feed.TimeZone = null;
        Assert.Contains("--time-zone", await served.RefusalAsync("--gbfs", served.Feed.Url));

        await served.StartAsync("--time-zone", "Europe/Zurich");
        Assert.Equal("Europe/Zurich", (string)(await served.GetAsync("/api/city"))["timeZone"]!);
    }

    [Fact]
    public async Task A_feed_of_two_towns_names_the_option_that_keeps_one_and_says_when_it_comes_too_late()
    {
        served.Feed.Stations.AddRange([("x", 46.00), ("y", 46.01), ("z", 46.02)]);
        await served.StartAsync();
        Assert.Contains("--town \"y\"", served.Command.Errors);

        await served.StartAsync("--town", "y");
        Assert.Contains("--town: not used", served.Command.Errors);

        await served.StopAsync();
        Directory.Delete(served.Data, recursive: true);
        await served.StartAsync("--town", "y");
        await served.PlayToMorningAsync(day: 0);
        Assert.Equal(["x", "y", "z"], await StationIdsAsync());
    }

    [Fact]
    public async Task Another_feed_is_refused_though_it_has_the_same_ids_and_even_if_it_answers_late()
    {
        await served.StartAsync();
        await served.StopAsync();
        served.Feed.Stations = served.Feed.Stations.ConvertAll(station => (station.Id, station.Lat + 3));
        Assert.Contains("this feed has other stations", await served.RefusalAsync("--gbfs", served.Feed.Url));

        served.Feed.IsDown = true;
        await served.StartAsync();
        served.Feed.IsDown = false;
        await Eventually.TrueAsync(() => served.Command.Errors.Contains("this feed has other stations"));
        Assert.Equal(45, (double)(await served.GetAsync("/api/city"))["stations"]![0]!["lat"]!);
    }

    [Fact]
    public async Task A_journal_whose_city_is_elsewhere_gets_no_new_city()
    {
        await served.StartAsync();
        await served.StopAsync();
        Directory.Move(served.City, $"{served.Data}-city");

        Assert.Contains("Name that journal's city with --city", await served.RefusalAsync("--gbfs", served.Feed.Url));
        Assert.False(Directory.Exists(served.City));
    }

    [Fact]
    public async Task With_no_feed_and_no_city_it_names_both_and_the_demo() =>
        Assert.Matches("--gbfs URL or --city DIR.*demo", await served.RefusalAsync());

    private async Task<IEnumerable<string>> StationIdsAsync() =>
        (await served.GetAsync("/api/city"))["stations"]!.AsArray().Select(station => (string)station!["id"]!);

    /// <returns>The bikes that the van's route leaves at each station that it serves.</returns>
    private async Task<Dictionary<string, int>> StartShiftAsync(int day)
    {
        await SendAsync(VanEventType.ShiftStarted, day);
        JsonArray stops = (await served.GetAsync("/api/state"))["vans"]![0]!["plan"]!["stops"]!.AsArray();
        return stops
            .Where(stop => (string)stop!["place"]! != Depot.Id)
            .GroupBy(stop => (string)stop!["place"]!, stop => (int)stop!["bikes"]!)
            .ToDictionary(station => station.Key, station => station.Sum());
    }

    private async Task SendAsync(VanEventType type, int day)
    {
        using var bus = await served.ConnectAsync();
        var at = Town.At("06:00", day).ToInstant();
        var ack = await bus.SendAsync(new VanEvent($"{type}-{day}", at, "van-1", type, Depot.Id, new Cargo(10)));
        Assert.Equal(AckStatus.Applied, ack.Status);
    }
}
