using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using static BikeDispatch.Messages.OverrideType;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

public class OverrideTests
{
    public static TheoryData<string> Policies => ["greedy", "shortage", "lookahead"];

    [Theory]
    [InlineData("none")]
    [MemberData(nameof(Policies))]
    public void A_van_goes_where_it_is_sent_next_once(string policy)
    {
        var harness = TownWithEmptyStation().Dispatch(policy).Start();
        harness.Van("07:00", Departed, "A", 5);
        harness.Send(Order(SendNext, "07:01") with { Van = "van-1", Place = "D" });
        Assert.StartsWith("A D", harness.Places());

        harness.Van("07:08", Finished, "A", 2);
        harness.Van("07:08", Departed, "D", 2);
        Assert.Equal("sent by the dispatcher", harness.Dispatcher.Plans[0].Stops[0].Why.InEnglish(Town.Calendar));
        harness.Van("07:22", Finished, "D", 2);
        Assert.Null(harness.Dispatcher.Van(Town.FirstVan).Orders.NextStop);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_closed_station_is_left_alone_until_its_time_is_up(string policy)
    {
        var harness = TownWithEmptyStation().Dispatch(policy).Start();
        harness.Send(Order(CloseStation, "07:01") with { Place = "A", Until = Town.At("07:20").ToInstant() });
        harness.Status("07:02", "A", 0);
        harness.Clock("07:19");
        Assert.DoesNotContain("A", harness.Places());
        Assert.Contains("closed", harness.Send(Order(SendNext, "07:19") with { Van = "van-1", Place = "A" }).Reason);

        harness.Clock("07:20");
        Assert.Contains("A", harness.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_priority_puts_a_station_first(string policy)
    {
        var harness = TownWithEmptyStation()
            .DepotStock(5)
            .Stock("C", 0)
            .Rentals("C", "07:15", "08:15", 5)
            .Dispatch(policy)
            .Start();
        Assert.StartsWith("A", harness.Places());

        harness.Send(Order(SetPriority, "07:00") with { Place = "C", Priority = 10 });
        Assert.Equal(Town.Place("C"), harness.Dispatcher.Plans[0].Stops.First(stop => stop.Bikes > 0).Place);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_shift_can_be_ended_extended_and_added(string policy)
    {
        var harness = TownWithEmptyStation().Dispatch(policy).Start();
        harness.Van("07:10", Finished, "B", 5);
        harness.Send(Order(EndShift, "07:10") with { Van = "van-1" });
        harness.Clock("07:15");
        Assert.Equal("depot 07:24", harness.Plan());

        harness.Send(AddedShift("07:15", from: "07:15", to: "09:00"));
        Assert.Matches("A .*depot 09:00", harness.Plan());

        harness.Van("09:00", ShiftEnded, "depot", 5);
        harness.Send(AddedShift("09:00", from: "18:00", to: "20:00"));
        harness.Start("18:00");
        Assert.Equal(Town.At("20:00"), harness.Dispatcher.DutyOf(Town.FirstVan)!.Value.To);
    }

    [Fact]
    public void A_shift_that_was_called_off_does_not_come_back_with_an_added_one()
    {
        var harness = TownWithEmptyStation().Dispatch("greedy");
        harness.Send(Order(EndShift, "07:10") with { Van = "van-1" });
        harness.Send(AddedShift("07:10", from: "07:30", to: "08:30"));

        Assert.Equal(Town.At("08:30"), harness.Start("07:30").Dispatcher.DutyOf(Town.FirstVan)!.Value.To);
    }

    [Fact]
    public void The_weather_holds_for_today_and_survives_a_restart()
    {
        var harness = TownWithEmptyStation().Dispatch("greedy");
        harness.Send(Order(SetWeather, "06:00") with { Weather = Weather.Rainy });
        var restored = new Dispatcher(
            TownWithEmptyStation().Forecast(),
            new NonePolicy(),
            SavedState.FromJson(harness.Dispatcher.Save().ToJson())
        );
        harness.Clock("00:00", day: 1);

        Assert.Equal(Weather.Rainy, restored.Weather);
        Assert.Equal(Weather.Unknown, harness.Dispatcher.Weather);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_skipped_stop_is_avoided_for_a_while(string policy)
    {
        var harness = TownWithEmptyStation().Dispatch(policy).Start();
        harness.Van("07:00", Departed, "A", 5);
        harness.Send(Tap("skip", "07:05", Skipped, "A", 5) with { SkipReason = SkipReason.NoParking });
        harness.Clock("07:30");
        Assert.DoesNotContain("A", harness.Places());

        harness.Clock("07:35");
        Assert.Contains("A", harness.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_van_on_a_break_leaves_its_work_to_the_others(string policy)
    {
        var harness = TownWithEmptyStation().Van().Van().Dispatch(policy).Start();
        harness.Van("07:00", BreakStarted, "depot", 5);
        harness.Start(van: "van-2");
        Assert.Equal("", harness.Places(0));
        Assert.Contains("A", harness.Places(1));

        harness.Van("07:20", BreakEnded, "depot", 5);
        Assert.Equal(VanPhase.Waiting, harness.Dispatcher.Van(Town.FirstVan).Report.Phase);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 3)]
    public void A_wrong_count_is_undone_and_the_right_one_counts_once(bool stationReports, int afterUndo)
    {
        var harness = TownWithEmptyStation().Dispatch("greedy").Start();
        harness.Van("07:05", Arrived, "A", 5);
        harness.Send(Tap("done", "07:08", Finished, "A", 0));
        if (stationReports)
            harness.Status("07:09", "A", 3, StatusCause.Poll);

        Assert.Equal(
            AckStatus.Applied,
            harness.Send(Tap("oops", "07:10", Undone, "A", 5) with { Undoes = "done" }).Status
        );
        Assert.Equal(afterUndo, harness.Bikes("A"));
        Assert.Equal(5, harness.Dispatcher.Van(Town.FirstVan).Report.Cargo.Bikes);
        Assert.Equal(VanPhase.Working, harness.Dispatcher.Van(Town.FirstVan).Report.Phase);
        Assert.Equal(
            AckStatus.Rejected,
            harness.Send(Tap("again", "07:10", Undone, "A", 5) with { Undoes = "done" }).Status
        );
        harness.Van("07:11", Finished, "A", 2);
        Assert.Equal(3, harness.Bikes("A"));
    }

    [Fact]
    public void Undoing_the_start_of_a_shift_gives_the_depot_its_bikes_back()
    {
        var harness = TownWithEmptyStation().Dispatch("greedy");
        harness.Send(Tap("start", "07:00", ShiftStarted, "depot", 5));
        harness.Send(Tap("oops", "07:01", Undone, "depot", 0) with { Undoes = "start" });

        Assert.Equal(20, harness.Bikes("depot"));
        Assert.False(harness.Dispatcher.Van(Town.FirstVan).Report.OnDuty);
    }

    [Fact]
    public void A_position_corrects_the_arrival_time()
    {
        var harness = new Town().Stock("D", 0).Dispatch("greedy").Start();
        harness.Van("07:00", Departed, "D", 5);
        var stationB = harness.Dispatcher.City.PositionOf(Town.Place("B"));
        var justPastB = stationB with { Lat = stationB.Lat + 1e-6 };
        harness.Send(new VanPosition("here", Town.At("07:15").ToInstant(), "van-1", justPastB));

        Assert.StartsWith("D 07:24 +5", harness.Plan());
    }

    private static Town TownWithEmptyStation() => new Town().Stock("A", 0).Rentals("A", "07:00", "09:00", 10);

    private static Override Order(OverrideType type, string time) =>
        new($"{type} {time}", Town.At(time).ToInstant(), type);

    private static Override AddedShift(string time, string from, string to) =>
        Order(AddShift, time) with
        {
            Van = "van-1",
            From = Town.At(from).ToInstant(),
            To = Town.At(to).ToInstant(),
        };

    private static VanEvent Tap(string id, string time, VanEventType type, string place, int load) =>
        new(id, Town.At(time).ToInstant(), "van-1", type, place, new Cargo(load));
}
