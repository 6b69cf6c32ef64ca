using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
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
        var radio = Needy().Dispatch(policy).Start();
        radio.Van("07:00", Departed, "A", 5);
        radio.Send(Order(SendNext, "07:01") with { Van = "van-1", Place = "D" });
        Assert.StartsWith("A D", radio.Places());

        radio.Van("07:08", Finished, "A", 2);
        radio.Van("07:08", Departed, "D", 2);
        Assert.Equal("sent by the dispatcher", radio.Dispatcher.Plans[0].Stops[0].Why.InEnglish(Town.Calendar));
        radio.Van("07:22", Finished, "D", 2);
        Assert.Null(radio.Dispatcher.Van(Town.FirstVan).Orders.NextStop);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_closed_station_is_left_alone_until_its_time_is_up(string policy)
    {
        var radio = Needy().Dispatch(policy).Start();
        radio.Send(Order(CloseStation, "07:01") with { Place = "A", Until = Town.At("07:20").ToInstant() });
        radio.Status("07:02", "A", 0);
        radio.Clock("07:19");
        Assert.DoesNotContain("A", radio.Places());
        Assert.Contains("closed", radio.Send(Order(SendNext, "07:19") with { Van = "van-1", Place = "A" }).Reason);

        radio.Clock("07:20");
        Assert.Contains("A", radio.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_priority_puts_a_station_first(string policy)
    {
        var radio = Needy().DepotStock(5).Stock("C", 0).Rentals("C", "07:15", "08:15", 5).Dispatch(policy).Start();
        Assert.StartsWith("A", radio.Places());

        radio.Send(Order(SetPriority, "07:00") with { Place = "C", Priority = 10 });
        Assert.Equal(Town.Place("C"), radio.Dispatcher.Plans[0].Stops.First(stop => stop.Bikes > 0).Place);
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_shift_can_be_ended_extended_and_added(string policy)
    {
        var radio = Needy().Dispatch(policy).Start();
        radio.Van("07:10", Finished, "B", 5);
        radio.Send(Order(EndShift, "07:10") with { Van = "van-1" });
        radio.Clock("07:15");
        Assert.Equal("depot 07:24", radio.Plan());

        radio.Send(
            Order(AddShift, "07:15") with
            {
                Van = "van-1",
                From = Town.At("07:15").ToInstant(),
                To = Town.At("09:00").ToInstant(),
            }
        );
        Assert.Matches("A .*depot 09:00", radio.Plan());

        radio.Van("09:00", ShiftEnded, "depot", 5);
        radio.Send(
            Order(AddShift, "09:00") with
            {
                Van = "van-1",
                From = Town.At("18:00").ToInstant(),
                To = Town.At("20:00").ToInstant(),
            }
        );
        radio.Start("18:00");
        Assert.Equal(Town.At("20:00"), radio.Dispatcher.DutyOf(Town.FirstVan)!.Value.To);
    }

    [Fact]
    public void A_shift_that_was_called_off_does_not_come_back_with_an_added_one()
    {
        var radio = Needy().Dispatch("greedy");
        radio.Send(Order(EndShift, "07:10") with { Van = "van-1" });
        radio.Send(
            Order(AddShift, "07:10") with
            {
                Van = "van-1",
                From = Town.At("07:30").ToInstant(),
                To = Town.At("08:30").ToInstant(),
            }
        );

        Assert.Equal(Town.At("08:30"), radio.Start("07:30").Dispatcher.DutyOf(Town.FirstVan)!.Value.To);
    }

    [Fact]
    public void The_weather_holds_for_today_and_survives_a_restart()
    {
        var radio = Needy().Dispatch("greedy");
        radio.Send(Order(SetWeather, "06:00") with { Weather = Weather.Rainy });
        var restored = new Dispatcher(
            Needy().Forecast(),
            new BikeDispatch.Policies.NonePolicy(),
            SavedState.FromJson(radio.Dispatcher.Save().ToJson())
        );
        radio.Clock("00:00", day: 1);

        Assert.Equal((Weather.Rainy, Weather.Unknown), (restored.Weather, radio.Dispatcher.Weather));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_skipped_stop_is_avoided_for_a_while(string policy)
    {
        var radio = Needy().Dispatch(policy).Start();
        radio.Van("07:00", Departed, "A", 5);
        radio.Send(Tap("skip", "07:05", Skipped, "A", 5) with { SkipReason = SkipReason.NoParking });
        radio.Clock("07:30");
        Assert.DoesNotContain("A", radio.Places());

        radio.Clock("07:35");
        Assert.Contains("A", radio.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_van_on_a_break_leaves_its_work_to_the_others(string policy)
    {
        var radio = Needy().Van().Van().Dispatch(policy).Start();
        radio.Van("07:00", BreakStarted, "depot", 5);
        radio.Start(van: "van-2");
        Assert.Equal("", radio.Places(0));
        Assert.Contains("A", radio.Places(1));

        radio.Van("07:20", BreakEnded, "depot", 5);
        Assert.Equal(VanPhase.Waiting, radio.Dispatcher.Van(Town.FirstVan).Report.Phase);
    }

    [Theory]
    [InlineData(false, 0)]
    [InlineData(true, 3)]
    public void A_wrong_count_is_undone_and_the_right_one_counts_once(bool stationReports, int afterUndo)
    {
        var radio = Needy().Dispatch("greedy").Start();
        radio.Van("07:05", Arrived, "A", 5);
        radio.Send(Tap("done", "07:08", Finished, "A", 0));
        if (stationReports)
            radio.Status("07:09", "A", 3, StatusCause.Poll);

        Assert.Equal(
            AckStatus.Applied,
            radio.Send(Tap("oops", "07:10", Undone, "A", 5) with { Undoes = "done" }).Status
        );
        Assert.Equal(
            (afterUndo, 5, VanPhase.Working),
            (
                radio.Bikes("A"),
                radio.Dispatcher.Van(Town.FirstVan).Report.Cargo.Bikes,
                radio.Dispatcher.Van(Town.FirstVan).Report.Phase
            )
        );
        Assert.Equal(
            AckStatus.Rejected,
            radio.Send(Tap("again", "07:10", Undone, "A", 5) with { Undoes = "done" }).Status
        );
        radio.Van("07:11", Finished, "A", 2);
        Assert.Equal(3, radio.Bikes("A"));
    }

    [Fact]
    public void Undoing_the_start_of_a_shift_gives_the_depot_its_bikes_back()
    {
        var radio = Needy().Dispatch("greedy");
        radio.Send(Tap("start", "07:00", ShiftStarted, "depot", 5));
        radio.Send(Tap("oops", "07:01", Undone, "depot", 0) with { Undoes = "start" });

        Assert.Equal((20, false), (radio.Bikes("depot"), radio.Dispatcher.Van(Town.FirstVan).Report.OnDuty));
    }

    [Fact]
    public void A_position_corrects_the_arrival_time()
    {
        var radio = new Town().Stock("D", 0).Dispatch("greedy").Start();
        radio.Van("07:00", Departed, "D", 5);
        radio.Send(
            new VanPosition(
                "here",
                Town.At("07:15").ToInstant(),
                "van-1",
                radio.Dispatcher.City.PositionOf(Town.Place("B")) with
                {
                    Lat = radio.Dispatcher.City.PositionOf(Town.Place("B")).Lat + 1e-6,
                }
            )
        );

        Assert.StartsWith("D 07:24 +5", radio.Plan());
    }

    private static Town Needy() => new Town().Stock("A", 0).Rentals("A", "07:00", "09:00", 10);

    private static Override Order(OverrideType type, string time) =>
        new($"{type} {time}", Town.At(time).ToInstant(), type);

    private static VanEvent Tap(string id, string time, VanEventType type, string place, int load) =>
        new(id, Town.At(time).ToInstant(), "van-1", type, place, new Cargo(load));
}
