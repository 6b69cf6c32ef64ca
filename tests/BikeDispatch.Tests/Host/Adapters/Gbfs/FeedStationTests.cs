using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

public sealed class FeedStationTests : IAsyncDisposable
{
    private readonly ScriptedFeed feed = new();

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    [Theory]
    [InlineData(false, true, true)]
    [InlineData(true, false, true)]
    [InlineData(false, false, true)]
    [InlineData(true, true, false)]
    public async Task An_absent_station_is_out_of_service_and_keeps_its_orders_demand_and_van(
        bool isListed,
        bool hasStatus,
        bool isInstalled
    )
    {
        await StartWithOrdersAsync();
        var demand = RentalsAt("2");
        await feed.Polled.SendAsync(TestMessages.Start());
        await feed.OrderAsync(OverrideType.SendNext, "3", van: "van-1");
        await feed.Polled.SendAsync(TestMessages.Van("07:01", VanEventType.Departed, "3", 5));
        foreach (var station in feed.Stations[1..3])
        {
            station.IsListed = isListed;
            station.HasStatus = hasStatus;
            station.Status = isInstalled ? "{}" : """{"is_installed":false,"num_bikes_available":0}""";
        }
        // A new station has the list read at once.
        feed.Stations.Add(new ScriptedStation("6", "Ferry", 45.05));
        await feed.PollAsync("07:02");
        Assert.Equal(["2", "3"], feed.OutOfService);
        Assert.Equal([8, 8, 8, 8, 8, 8], feed.Bikes);

        feed.Stations[1] = new ScriptedStation("2", "Bridge", 45.01);
        feed.Stations[2] = new ScriptedStation("3", "Castle", 45.02);
        await feed.PollAsync("07:03");
        Assert.Empty(feed.OutOfService);
        AssertOrdersHold();
        Assert.Equal(demand, RentalsAt("2"));
        var van = feed.Latest.Vans[0].State;
        Assert.Equal((VanPhase.Driving, Place.Station(2)), (van.Report.Phase, van.Report.Place));
        Assert.Equal(Place.Station(2), van.Orders.NextStop?.Place);
    }

    [Fact]
    public async Task An_order_to_a_station_that_stays_absent_is_dropped_after_five_minutes()
    {
        await feed.StartAsync();
        await feed.OrderAsync(OverrideType.SendNext, "3", van: "van-1");
        feed.Stations[2].HasStatus = false;
        await feed.PollAsync("07:01");
        Assert.Null(feed.Latest.Vans[0].State.Orders.Dropped);
        await feed.PollAsync("07:06");
        Assert.Equal(DropReason.StationClosed, feed.Latest.Vans[0].State.Orders.Dropped?.Reason);
    }

    [Fact]
    public async Task A_station_leaves_after_thirty_days_in_neither_file_but_one_that_is_not_installed_stays()
    {
        await feed.StartAsync();
        feed.Stations.RemoveAt(4);
        feed.Stations[3].Status = """{"is_installed":false}""";
        await feed.PollAsync("07:01");
        await feed.Polled.RestartAsync();
        await feed.PollAsync("07:01", day: 29);
        Assert.Equal(["4", "5"], feed.OutOfService);
        await feed.PollAsync("07:01", day: 30);
        Assert.Equal(["1", "2", "3", "4"], feed.Ids);
        await feed.Polled.RestartAsync();
        await feed.PollAsync("07:02", day: 30);
        Assert.Equal(["1", "2", "3", "4"], feed.Ids);

        await Shell.JsonAsync("init", feed.Polled.City, "--update", "--gbfs", feed.Polled.Url);
        await feed.Polled.NoticeEditAsync();
        await feed.PollAsync("07:03", day: 30);
        Assert.Equal(["1", "2", "3"], feed.Ids);
    }

    [Theory]
    [InlineData("a", "b", "c", "d", "e")]
    [InlineData("2", "3", "4", "5", "1")]
    [InlineData("1", "3", "2", "4", "5")]
    public async Task Renumbered_stations_keep_their_state_and_demand_through_a_restart_and_an_update(
        params string[] ids
    )
    {
        feed.SetBikes(2, 6, 10, 14, 18);
        await StartWithOrdersAsync();
        var demand = RentalsAt("2");
        foreach (var (station, id) in feed.Stations.Zip(ids))
            station.Id = id;
        feed.SetBikes(3);
        await feed.PollAsync("07:01");
        AssertFollowed(firstBikes: 3);

        await feed.Polled.RestartAsync();
        feed.Stations[1].Name = "Old Bridge";
        feed.SetBikes(4);
        await feed.PollAsync("07:02");
        AssertFollowed(firstBikes: 4);

        feed.Stations[1].Name = "Bridge";
        feed.Publish("07:02");
        var update = await Shell.JsonAsync("init", feed.Polled.City, "--update", "--gbfs", feed.Polled.Url);
        Assert.Contains("matched by name and position", update.ToString());
        var saved = CityFolder.Open(feed.Polled.City, NullLogger.Instance).City.Stations[1];
        Assert.Equal(("2", "Bridge", ids[1]), (saved.Id, saved.Name, saved.Aliases.Single()));
        await feed.Polled.RestartAsync();
        feed.SetBikes(5);
        await feed.PollAsync("07:03");
        AssertFollowed(firstBikes: 5);

        void AssertFollowed(int firstBikes)
        {
            Assert.Equal(["1", "2", "3", "4", "5"], feed.Ids);
            Assert.Equal([firstBikes, 6, 10, 14, 18], feed.Bikes);
            Assert.Empty(feed.OutOfService);
            Assert.Equal(demand, RentalsAt("2"));
            AssertOrdersHold();
        }
    }

    [Fact]
    public async Task A_new_station_that_takes_a_renumbered_ones_id_gets_another()
    {
        await feed.StartAsync();
        feed.Stations[4].Id = "50";
        feed.Stations.Add(new ScriptedStation("5", "Ferry", 45.05) { Bikes = 3 });
        await feed.PollAsync("07:01");
        await feed.Polled.RestartAsync();
        feed.Stations[5].Bikes = 4;
        await feed.PollAsync("07:02");
        Assert.Equal(["1", "2", "3", "4", "5", "5-2"], feed.Ids);
        Assert.Equal([8, 8, 8, 8, 8, 4], feed.Bikes);
    }

    [Fact]
    public async Task Ids_that_change_in_the_status_before_the_list_are_followed_once_both_have()
    {
        await feed.StartAsync();
        var oldList = feed.Polled.Information;
        foreach (var station in feed.Stations)
            station.Id = $"new-{station.Id}";
        feed.SetBikes(7);
        feed.Publish("07:01");
        feed.Polled.Information = oldList;
        await feed.Polled.PollAsync();
        await feed.PollAsync("07:02");
        Assert.Equal([7, 8, 8, 8, 8], feed.Bikes);
        Assert.Empty(feed.OutOfService);
    }

    [Fact]
    public async Task An_absent_station_survives_a_start_with_a_mistake_in_the_folder()
    {
        await feed.StartAsync();
        feed.Stations.RemoveAt(4);
        await feed.PollAsync("07:01");
        var path = Path.Combine(feed.Polled.City, "city.json");
        var settings = File.ReadAllText(path);
        File.WriteAllText(path, settings[..^1]);
        await feed.Polled.RestartAsync();
        await feed.PollAsync("07:02");
        File.WriteAllText(path, settings);
        await feed.Polled.NoticeEditAsync();
        await feed.PollAsync("07:03");
        Assert.Equal(["5"], feed.OutOfService);
    }

    [Fact]
    public async Task A_damaged_memory_of_the_stations_is_made_again()
    {
        await feed.StartAsync();
        feed.Stations[0].Id = "10";
        await feed.PollAsync("07:01");
        File.WriteAllText(Path.Combine(feed.Polled.Data, "learnt", "feed-stations.json"), "{\"stationsCsv\":");
        await feed.Polled.RestartAsync();
        feed.SetBikes(7);
        await feed.PollAsync("07:02");
        Assert.Equal([7, 8, 8, 8, 8], feed.Bikes);
        Assert.Contains(feed.Polled.Warnings, warning => warning.Contains("made again", StringComparison.Ordinal));
    }

    private async Task StartWithOrdersAsync()
    {
        await feed.StartAsync(city => TripHistory.Write(city, from: "2", to: "4", hour: 8, tripsADay: 20));
        await feed.OrderAsync(OverrideType.CloseStation, "2");
        await feed.OrderAsync(OverrideType.SetPriority, "2", priority: 5);
        Assert.InRange(RentalsAt("2"), 10, 30);
    }

    private void AssertOrdersHold()
    {
        Assert.Equal(Place.Station(1), Assert.Single(feed.Latest.Stations.Closures).Station);
        Assert.Equal([(Place.Station(1), 5)], feed.Latest.Stations.Priorities);
    }

    private float RentalsAt(string id)
    {
        Assert.True(feed.Latest.City.TryFindStation(id, out var station));
        return feed.Latest.OutlookAt(Town.At("07:00")).Rentals(station)[..(24 * 4)].ToArray().Sum();
    }
}
