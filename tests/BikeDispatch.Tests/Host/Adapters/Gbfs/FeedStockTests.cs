using BikeDispatch.Cities;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Tests.Host.Runtime;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

public sealed class FeedStockTests : IAsyncDisposable
{
    private const string NotRenting = """{"is_renting":false}""";

    private readonly ScriptedFeed feed = new();

    public ValueTask DisposeAsync() => feed.DisposeAsync();

    [Theory]
    [InlineData(NotRenting, false)]
    [InlineData("""{"is_returning":false,"num_docks_available":0}""", false)]
    [InlineData("""{"is_renting":false,"num_bikes_available":0,"num_bikes_disabled":0}""", false)]
    [InlineData(NotRenting, true)]
    [InlineData("{}", true)]
    public async Task Vans_work_while_the_whole_system_is_closed_and_those_hours_are_not_counted(
        string status,
        bool locksBikes
    )
    {
        feed.SetBikes(0, 19, 10, 10, 10);
        feed.Stations[1].Disabled = 1;
        await feed.StartAsync();
        await feed.PollAsync("07:30");
        var byDay = Today();
        foreach (var station in feed.Stations)
        {
            station.Status = status;
            station.Disabled += locksBikes ? station.Bikes : 0;
            station.Bikes = locksBikes ? 0 : station.Bikes;
        }
        await feed.PollAsync("07:30");
        await feed.Polled.RestartAsync();
        await feed.PollAsync("09:00");
        await feed.PollAsync("10:00");
        await feed.Polled.SendAsync(TestMessages.Van("10:00", VanEventType.ShiftStarted, "depot", 5));

        Assert.Equal(feed.Ids, feed.OutOfService);
        Assert.Equal([0, 19, 10, 10, 10], feed.Bikes);
        Assert.Equal([0, 1, 0, 0, 0], feed.Latest.Stations.Broken);
        Assert.Contains(feed.Latest.Vans[0].Plan.Stops, stop => stop.Place == Place.Station(0) && stop.Bikes > 0);
        Assert.Empty(feed.Alerts);
        Assert.Equal((0.5, 0.5), (byDay.HoursEmpty, byDay.HoursFull));
        Assert.Equal(byDay, Today());
        Assert.All(feed.Recorded().Stations(), station => Assert.True(station.Readings[^1].IsOutOfService));
    }

    [Fact]
    public async Task A_station_that_was_out_before_the_system_closed_stays_shut_to_vans()
    {
        await feed.StartAsync();
        feed.Stations[0].Status = NotRenting;
        await feed.PollAsync("12:00");
        feed.Stations[1].Status = NotRenting;
        await feed.PollAsync("21:55");
        Assert.Empty(feed.Latest.Stations.OpenToVansOnly);
        foreach (var station in feed.Stations)
            station.Status = NotRenting;
        await feed.PollAsync("22:00");
        await feed.Polled.RestartAsync();
        await feed.PollAsync("22:01");
        Assert.Equal(["2", "3", "4", "5"], feed.Latest.Stations.OpenToVansOnly.Select(feed.Latest.City.IdOf));
    }

    [Fact]
    public async Task An_order_opens_a_station_that_is_not_renting_until_it_has_been_back_in_service()
    {
        feed.SetBikes(0, 20, 10, 10, 10);
        feed.Stations[0].Status = NotRenting;
        await feed.StartAsync();
        await feed.Polled.SendAsync(TestMessages.Start());
        Assert.DoesNotContain("1", feed.Route);
        await feed.OrderAsync(OverrideType.OpenStation, "1");
        await feed.Polled.RestartAsync();
        await feed.PollAsync("07:01");
        Assert.Contains("1", feed.Route);
        Assert.Equal(["1"], feed.OutOfService);

        feed.Stations[0].Status = "{}";
        await feed.PollAsync("07:02");
        feed.Stations[0].Status = NotRenting;
        await feed.PollAsync("07:03");
        Assert.DoesNotContain("1", feed.Route);
    }

    [Fact]
    public async Task A_van_collects_disabled_bikes_and_a_late_count_does_not_bring_them_back()
    {
        feed.Stations[0].Disabled = 4;
        await feed.StartAsync();
        await feed.Polled.SendAsync(TestMessages.Start());
        var stop = feed.Latest.Vans[0].Plan.Stops.First(stop => stop.Place == Place.Station(0));
        Assert.Equal(4, stop.Tasks[TaskKind.CollectBroken]);

        await feed.Polled.SendAsync(
            TestMessages.Van("07:10", VanEventType.Arrived, "1", 5),
            TestMessages.Van("07:15", VanEventType.Finished, "1", 5) with
            {
                Cargo = new Cargo(5, 4),
            }
        );
        await feed.PollAsync("07:14");
        Assert.Equal(0, feed.Latest.Stations.Broken[0]);
        feed.Stations[0].Disabled = 0;
        await feed.PollAsync("07:16");
        Assert.Equal((8, 0, 12), (feed.Bikes[0], feed.Latest.Stations.Broken[0], feed.Latest.Stations.FreeStands[0]));
    }

    [Fact]
    public async Task Valets_virtual_stations_and_docks_for_scooters_are_read_by_init_and_by_the_service()
    {
        feed.SetBikes(30, 25, 4, 6, 8);
        feed.Stations[0].Information = """{"is_valet_station":true}""";
        feed.Stations[1].Information = """{"is_valet_station":true,"is_virtual_station":true,"capacity":null}""";
        feed.Stations[1].Status = """{"num_docks_available":null}""";
        feed.Stations[2].Information = """
            {"is_virtual_station":true,"capacity":null,"vehicle_capacity":{"bike":9,"scooter":30}}
            """;
        feed.Stations[2].Status = """{"num_docks_available":0}""";
        feed.Stations[3].Information = """
            {"vehicle_docks_capacity":[{"vehicle_type_ids":["bike"],"count":6},
                                       {"vehicle_type_ids":["scooter"],"count":14}]}
            """;
        feed.Stations[3].Status = """
            {"vehicle_docks_available":[{"vehicle_type_ids":["bike"],"count":0},
                                        {"vehicle_type_ids":["scooter"],"count":14}]}
            """;
        feed.Stations[4].Information = """
            {"is_virtual_station":true,
             "vehicle_types_capacity":[{"vehicle_type_ids":["bike","scooter"],"count":12},
                                       {"vehicle_type_ids":["scooter"],"count":8}]}
            """;
        feed.Stations.Add(
            new ScriptedStation("6", "Ferry", 45.05) { Information = """{"vehicle_type_capacity":{"scooter":20}}""" }
        );
        await feed.StartAsync();
        Assert.Equal([20, 20, 9, 6, 12], feed.Latest.City.Stations.Select(station => station.Capacity));
        Assert.Equal([20, 20, 5, 0, 4], feed.Latest.Stations.FreeStands);
        Assert.False(feed.Recorded().Stations().First().Readings[^1].IsFull);

        feed.Stations[0].Information = "{}";
        await feed.Polled.RestartAsync();
        Assert.Equal(20, feed.Latest.Stations.FreeStands[0]);
        await feed.PollAsync("07:01");
        Assert.Equal(0, feed.Latest.Stations.FreeStands[0]);
    }

    private DayView Today() =>
        new DailyFiguresReader(new StorageOptions(feed.Polled.Data))
            .Read(feed.Latest.City, feed.Latest.Now!.Value)
            .Today;
}
