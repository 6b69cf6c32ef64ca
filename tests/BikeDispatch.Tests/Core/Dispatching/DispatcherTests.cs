using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using NodaTime;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

public class DispatcherTests
{
    private readonly DispatcherHarness harness = new Town().Dispatch("greedy");

    [Fact]
    public void A_status_alone_changes_no_plan_and_the_next_clock_does()
    {
        harness.Start();

        Assert.Empty(harness.Status("07:01", "B", 0).Plans);
        Assert.Equal("m3", Assert.Single(harness.Clock("07:05").Plans).CausedBy);
        Assert.Equal("B 07:14 +5 → depot 15:00", harness.Plan());
    }

    [Fact]
    public void A_plan_counts_down_as_the_bikes_move_and_then_leads_home()
    {
        harness.Status("06:00", "B", 0);
        harness.Start();
        harness.Van("07:00", Departed, "B", 5);
        harness.Van("07:09", Arrived, "B", 5);
        harness.Van("07:11", Moved, "B", 3);
        Assert.Equal("B 07:09 +3 → depot 15:00", harness.Plan());

        harness.Van("07:14", Finished, "B", 0);
        Assert.Equal("depot 15:00", harness.Plan());
        Assert.Equal(Town.At("14:51"), harness.Dispatcher.Plans[0].Stops[0].DepartAt);
        Assert.Empty(harness.Clock("07:15").Plans);
    }

    [Fact]
    public void Stale_means_older_by_time_and_then_by_seq()
    {
        harness.Status("08:00", "A", 3, seq: 5);

        Assert.Equal(AckStatus.Stale, harness.Status("07:59", "A", 9, seq: 6).Status);
        Assert.Equal(AckStatus.Stale, harness.Status("08:00", "A", 9, seq: 4).Status);
        Assert.Equal(AckStatus.Applied, harness.Status("07:59", "B", 9).Status);
        Assert.Equal(AckStatus.Applied, harness.Status("08:00", "A", 2, seq: 5).Status);
        Assert.Equal(2, harness.Bikes("A"));
    }

    [Fact]
    public void A_rejected_message_disturbs_nothing()
    {
        harness.Start();
        var before = harness.Dispatcher.Save().ToJson();

        Assert.Contains("\"Z\" is unknown", harness.Status("08:00", "Z", 1).Reason);
        Assert.Contains("\"van-9\" is unknown", harness.Van("08:00", Arrived, "A", 1, "van-9").Reason);
        Assert.Contains("more than the 10", harness.Van("08:00", Arrived, "A", 11).Reason);
        Assert.Contains("more than a day ahead", harness.Van("08:00", Arrived, "A", 1, day: 1).Reason);
        Assert.Equal(before, harness.Dispatcher.Save().ToJson());
    }

    [Fact]
    public void On_the_wall_clock_a_fast_device_does_not_make_later_messages_stale()
    {
        var wall = Town.At("08:00").ToInstant();
        harness.Dispatcher.Apply(new StationStatus("fast", wall + Duration.FromHours(3), "A", 1), wall);
        var later = wall + Duration.FromSeconds(9);
        harness.Dispatcher.Apply(new StationStatus("right", later, "A", 2), later);

        Assert.Equal(2, harness.Bikes("A"));
        Assert.Equal(AckStatus.Rejected, harness.Dispatcher.Apply(new Reset("reset", wall), wall).Status);
    }

    [Fact]
    public void A_reset_restores_the_opening_state_and_versions_go_on_rising()
    {
        harness.Status("06:00", "B", 0);
        harness.Start();
        var reset = new Reset("again", Town.At("00:00", day: -9).ToInstant());
        var plan = Assert.Single(harness.Dispatcher.Apply(reset).Plans);

        Assert.Equal(2, plan.Version);
        Assert.Empty(plan.Stops);
        Assert.Equal(5, harness.Bikes("B"));
        Assert.Equal(20, harness.Bikes("depot"));
    }

    [Fact]
    public void The_depots_stock_follows_the_loads()
    {
        harness.Start();
        harness.Van("07:02", Moved, "depot", 8);
        Assert.Equal(12, harness.Bikes("depot"));

        harness.Van("15:00", ShiftEnded, "depot", 6);
        Assert.Equal(18, harness.Bikes("depot"));
    }

    [Fact]
    public void A_move_is_provisional_until_a_newer_status()
    {
        harness.Start().Van("07:05", Arrived, "A", 5);
        harness.Van("07:08", Moved, "A", 2);
        Assert.Equal(8, harness.Bikes("A"));

        harness.Status("07:04", "A", 4, StatusCause.Poll);
        Assert.Equal(7, harness.Bikes("A"));

        harness.Status("07:09", "A", 6, StatusCause.Poll);
        Assert.Equal(6, harness.Bikes("A"));
    }

    [Theory]
    [InlineData(true, 8)]
    [InlineData(false, 10)]
    public void Bikes_that_the_station_reported_during_the_stop_count_once_unless_riders_brought_them(
        bool polled,
        int bikes
    )
    {
        harness.Start().Van("07:05", Arrived, "A", 5);
        harness.Status("07:07", "A", 7, polled ? StatusCause.Poll : StatusCause.Return);
        harness.Van("07:08", Moved, "A", 2);

        Assert.Equal(bikes, harness.Bikes("A"));
    }

    [Fact]
    public void A_rostered_van_gets_a_route_before_it_has_said_anything()
    {
        harness.Status("09:00", "A", 0);
        harness.Clock("09:00");

        Assert.Equal("A 09:05 +5 → depot 15:00", harness.Plan());
    }

    [Fact]
    public void A_van_that_never_ended_its_shift_works_the_next_one()
    {
        harness.Start().Status("16:00", "A", 0);
        harness.Clock("16:00");
        Assert.Equal("", harness.Plan());

        harness.Clock("07:00", day: 1);
        Assert.Equal("A 07:05 +5 → depot 15:00", harness.Plan());
    }

    [Fact]
    public void A_saved_state_follows_its_stations_into_an_edited_city()
    {
        harness.Status("06:00", "C", 0);
        harness.Start().Van("07:00", Departed, "C", 5);
        var town = new Town().Definition;
        var edited = new City(town with { Stations = [.. town.Stations.Skip(1)] });
        var forecast = new Forecast(edited, new Town().Forecast().Model);

        var restored = new DispatcherHarness(
            new Dispatcher(forecast, new GreedyPolicy(), SavedState.FromJson(harness.Dispatcher.Save().ToJson()))
        );

        Assert.Equal("C 07:13 +5 → depot 15:00", restored.Plan());
        Assert.Equal(0, restored.Dispatcher.Stock.Bikes(Place.Station(1)));
        Assert.Equal(AckStatus.Stale, restored.Status("05:59", "C", 4).Status);
    }
}
