using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>Drivers run late, miscount, and work shifts that nobody planned.</summary>
public class DriverSlipTests
{
    [Theory]
    [InlineData("greedy")]
    [InlineData("shortage")]
    [InlineData("lookahead")]
    public void Running_late_near_the_end_of_a_shift_does_not_cut_the_drop_off_under_way(string policy)
    {
        var town = new Town().Stock("B", 0).Rentals("B", "15:00", "18:00", 6).Dispatch(policy).Start("14:25", load: 8);
        town.Van("14:25", Departed, "B", 8);
        var asked = town.Dispatcher.Plans[0].Stops[0].Bikes;
        Assert.InRange(asked, 5, 8);

        town.Clock("14:50");
        town.Van("14:55", Arrived, "B", 8);

        Assert.Equal(asked, town.Dispatcher.Plans[0].Stops[0].Bikes);
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("lookahead")]
    public void The_count_stands_still_while_a_van_is_overdue_and_may_be_at_work(string policy)
    {
        var town = new Town().Stock("A", 0).Rentals("A", "08:00", "10:00", 2).Dispatch(policy).Start();
        town.Van("07:00", Departed, "A", 5);
        var asked = town.Dispatcher.Plans[0].Stops[0].Bikes;

        town.Status("07:08", "A", 3, StatusCause.Poll);
        town.Clock("07:08");

        Assert.Equal(asked, town.Dispatcher.Plans[0].Stops[0].Bikes);
    }

    [Fact]
    public void Lookahead_does_not_send_a_van_straight_back_to_the_station_that_it_left()
    {
        var town = new Town().Stock("A", 0).Rentals("A", "07:00", "12:00", 60).Dispatch("lookahead").Start(load: 10);
        town.Van("07:05", Arrived, "A", 10);
        town.Status("07:06", "A", 2);
        town.Status("07:07", "A", 0);
        town.Van("07:07", Finished, "A", 8);

        Assert.DoesNotContain(town.Dispatcher.Plans[0].Stops, stop =>
            stop.Place == Town.Place("A") && stop.ArriveAt < Town.At("07:27")
        );
        town.Clock("07:30");
        Assert.StartsWith("A", town.Places());
    }

    [Fact]
    public void Lookahead_sends_no_van_for_bikes_that_only_the_forecast_has()
    {
        var town = new Town().Stock("D", 0).Returns("D", "07:00", "09:00", 60).Dispatch("lookahead").Start(load: 0);
        Assert.DoesNotContain("D", town.Places());

        town.Status("07:01", "D", 1);
        town.Clock("07:01");

        Assert.Contains("D", town.Places());
    }

    [Fact]
    public void A_corrected_load_changes_the_van_and_its_route_but_no_stock()
    {
        var town = new Town().Stock("B", 0).Dispatch("greedy").Start();
        town.Van("07:00", Departed, "B", 5);

        town.Send(Event("07:02", Corrected, "B", load: 2));

        Assert.StartsWith("B 07:09 +2", town.Plan());
        Assert.Equal((0, 15), (town.Bikes("B"), town.Bikes("depot")));
        Assert.Equal(VanPhase.Driving, town.Dispatcher.Van(Town.FirstVan).Report.Phase);
    }

    [Fact]
    public void Bikes_kept_on_board_overnight_stay_out_of_the_depot()
    {
        var town = new Town().Dispatch("greedy").Start(load: 8);

        town.Send(Event("15:00", ShiftEnded, "depot", load: 1) with { Kept = 7 });
        Assert.Equal(13, town.Bikes("depot"));
        town.Van("07:00", ShiftStarted, "depot", 7, day: 1);

        Assert.Equal(13, town.Bikes("depot"));
        Assert.Contains(
            "more than the 10",
            town.Send(Event("23:00", ShiftEnded, "depot", load: 6) with { Kept = 5 }).Reason
        );
    }

    [Fact]
    public void A_shift_that_is_not_on_the_roster_ends_when_the_driver_says()
    {
        var town = new Town().Dispatch("greedy");
        var start = Event("17:00", ShiftStarted, "depot", load: 5);

        Assert.Contains("\"until\"", town.Send(start with { Until = Town.At("16:00").ToInstant() }).Reason);
        town.Send(start with { Until = Town.At("19:30").ToInstant() });

        Assert.Equal(Town.At("19:30"), town.Dispatcher.DutyOf(Town.FirstVan)?.To);
    }

    [Fact]
    public void A_shifts_work_adds_up_and_starts_again_with_the_next()
    {
        var town = new Town().Dispatch("none").Start();
        town.Van("07:10", Finished, "B", 8);
        town.Van("07:20", Finished, "A", 2);
        town.Van("15:00", ShiftEnded, "depot", 2);
        var work = town.Dispatcher.Van(Town.FirstVan).Report.Work;
        Assert.Equal((2, 3, 6, 4.0), (work.Stops, work.PickedUp, work.DroppedOff, Math.Round(work.Km, 3)));

        town.Van("07:00", ShiftStarted, "depot", 5, day: 1);

        Assert.Equal(default, town.Dispatcher.Van(Town.FirstVan).Report.Work);
    }

    private static VanEvent Event(string time, VanEventType type, string place, int load) =>
        new($"{type}-{time}", Town.At(time).ToInstant(), "van-1", type, place, new Cargo(load));
}
