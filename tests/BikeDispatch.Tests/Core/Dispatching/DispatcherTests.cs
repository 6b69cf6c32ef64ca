using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using NodaTime;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

public class DispatcherTests
{
    private readonly DispatcherHarness radio = new Town().Dispatch("greedy");

    [Fact]
    public void A_status_alone_changes_no_plan_and_the_next_clock_does()
    {
        radio.Start();

        Assert.Empty(radio.Status("07:01", "B", 0).Plans);
        Assert.Equal("m3", Assert.Single(radio.Clock("07:05").Plans).CausedBy);
        Assert.Equal("B 07:14 +5 → depot 15:00", radio.Plan());
    }

    [Fact]
    public void A_plan_counts_down_as_the_bikes_move_and_then_leads_home()
    {
        radio.Status("06:00", "B", 0);
        radio.Start();
        radio.Van("07:00", Departed, "B", 5);
        radio.Van("07:09", Arrived, "B", 5);
        radio.Van("07:11", Moved, "B", 3);
        Assert.Equal("B 07:09 +3 → depot 15:00", radio.Plan());

        radio.Van("07:14", Finished, "B", 0);
        Assert.Equal("depot 15:00", radio.Plan());
        Assert.Equal(Town.At("14:51"), radio.Dispatcher.Plans[0].Stops[0].DepartAt);
        Assert.Empty(radio.Clock("07:15").Plans);
    }

    [Fact]
    public void Stale_means_older_by_time_and_then_by_seq()
    {
        radio.Status("08:00", "A", 3, seq: 5);

        Assert.Equal(AckStatus.Stale, radio.Status("07:59", "A", 9, seq: 6).Status);
        Assert.Equal(AckStatus.Stale, radio.Status("08:00", "A", 9, seq: 4).Status);
        Assert.Equal(AckStatus.Applied, radio.Status("07:59", "B", 9).Status);
        Assert.Equal(AckStatus.Applied, radio.Status("08:00", "A", 2, seq: 5).Status);
        Assert.Equal(2, radio.Bikes("A"));
    }

    [Fact]
    public void A_rejected_message_disturbs_nothing()
    {
        radio.Start();
        var before = radio.Dispatcher.Save().ToJson();

        Assert.Contains("\"Z\" is unknown", radio.Status("08:00", "Z", 1).Reason);
        Assert.Contains("\"van-9\" is unknown", radio.Van("08:00", Arrived, "A", 1, "van-9").Reason);
        Assert.Contains("more than the 10", radio.Van("08:00", Arrived, "A", 11).Reason);
        Assert.Contains("more than a day ahead", radio.Van("08:00", Arrived, "A", 1, day: 1).Reason);
        Assert.Equal(before, radio.Dispatcher.Save().ToJson());
    }

    [Fact]
    public void On_the_wall_clock_a_fast_device_does_not_make_later_messages_stale()
    {
        var wall = Town.At("08:00").ToInstant();
        radio.Dispatcher.Apply(new StationStatus("fast", wall + Duration.FromHours(3), "A", 1), wall);
        radio.Dispatcher.Apply(
            new StationStatus("right", wall + Duration.FromSeconds(9), "A", 2),
            wall + Duration.FromSeconds(9)
        );

        Assert.Equal(2, radio.Bikes("A"));
        Assert.Equal(AckStatus.Rejected, radio.Dispatcher.Apply(new Reset("reset", wall), wall).Status);
    }

    [Fact]
    public void A_reset_restores_the_opening_state_and_versions_go_on_rising()
    {
        radio.Status("06:00", "B", 0);
        radio.Start();
        var plan = Assert.Single(
            radio.Dispatcher.Apply(new Reset("again", Town.At("00:00", day: -9).ToInstant())).Plans
        );

        Assert.Equal((2, 0), (plan.Version, plan.Stops.Count));
        Assert.Equal((5, 20), (radio.Bikes("B"), radio.Bikes("depot")));
    }

    [Fact]
    public void The_depots_stock_follows_the_loads()
    {
        radio.Start();
        radio.Van("07:02", Moved, "depot", 8);
        Assert.Equal(12, radio.Bikes("depot"));

        radio.Van("15:00", ShiftEnded, "depot", 6);
        Assert.Equal(18, radio.Bikes("depot"));
    }

    [Fact]
    public void A_move_is_provisional_until_a_newer_status()
    {
        radio.Start().Van("07:05", Arrived, "A", 5);
        radio.Van("07:08", Moved, "A", 2);
        Assert.Equal(8, radio.Bikes("A"));

        radio.Status("07:04", "A", 4, StatusCause.Poll);
        Assert.Equal(7, radio.Bikes("A"));

        radio.Status("07:09", "A", 6, StatusCause.Poll);
        Assert.Equal(6, radio.Bikes("A"));
    }

    [Theory]
    [InlineData(true, 8)]
    [InlineData(false, 10)]
    public void Bikes_that_the_station_reported_during_the_stop_count_once_unless_riders_brought_them(
        bool polled,
        int bikes
    )
    {
        radio.Start().Van("07:05", Arrived, "A", 5);
        radio.Status("07:07", "A", 7, polled ? StatusCause.Poll : StatusCause.Return);
        radio.Van("07:08", Moved, "A", 2);

        Assert.Equal(bikes, radio.Bikes("A"));
    }

    [Fact]
    public void A_rostered_van_gets_a_route_before_it_has_said_anything()
    {
        radio.Status("09:00", "A", 0);
        radio.Clock("09:00");

        Assert.Equal("A 09:05 +5 → depot 15:00", radio.Plan());
    }

    [Fact]
    public void A_van_that_never_ended_its_shift_works_the_next_one()
    {
        radio.Start().Status("16:00", "A", 0);
        radio.Clock("16:00");
        Assert.Equal("", radio.Plan());

        radio.Clock("07:00", day: 1);
        Assert.Equal("A 07:05 +5 → depot 15:00", radio.Plan());
    }

    [Fact]
    public void A_saved_state_follows_its_stations_into_an_edited_city()
    {
        radio.Status("06:00", "C", 0);
        radio.Start().Van("07:00", Departed, "C", 5);
        var town = new Town().Definition;
        var edited = new BikeDispatch.Cities.City(town with { Stations = [.. town.Stations.Skip(1)] });
        var forecast = new BikeDispatch.Demand.Forecast(edited, new Town().Forecast().Model);

        var restored = new DispatcherHarness(
            new Dispatcher(forecast, new GreedyPolicy(), SavedState.FromJson(radio.Dispatcher.Save().ToJson()))
        );

        Assert.Equal("C 07:13 +5 → depot 15:00", restored.Plan());
        Assert.Equal(0, restored.Dispatcher.Stock.Bikes(Place.Station(1)));
        Assert.Equal(AckStatus.Stale, restored.Status("05:59", "C", 4).Status);
    }
}
