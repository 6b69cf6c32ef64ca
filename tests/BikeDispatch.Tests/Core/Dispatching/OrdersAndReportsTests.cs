using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;
using static BikeDispatch.Messages.OverrideType;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching;

/// <summary>
/// What the console orders is kept apart from what a van reports, and one van's trouble from the others.
/// </summary>
public class OrdersAndReportsTests
{
    private static readonly VanIndex First = new(0);

    public static TheoryData<string> Policies => [.. PolicyCatalog.All.Select(policy => policy.Name)];

    [Theory]
    [MemberData(nameof(Policies))]
    public void An_ordered_stop_waits_for_the_end_of_a_break(string policy)
    {
        var town = new Town().Dispatch(policy).Start();
        town.Send(Order(SendNext, "07:01") with { Place = "D" });

        Assert.Empty(town.Van("07:02", BreakStarted, "depot", 5).Failures);
        Assert.Equal("", town.Places());
        town.Van("07:30", BreakEnded, "depot", 5);

        Assert.StartsWith("D 07:47", town.Plan());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void An_ordered_stop_that_no_longer_fits_the_shift_is_dropped_with_its_reason(string policy)
    {
        var town = new Town().Dispatch(policy).Start();
        town.Send(Order(SendNext, "14:00") with { Place = "D" });
        town.Van("14:01", BreakStarted, "depot", 5);

        // D is 17 minutes from the depot, and the shift ends at 15:00.
        Assert.Equal(AckStatus.Applied, town.Clock("14:26").Status);
        Assert.NotNull(OrdersOf(town).NextStop);
        Assert.Equal(AckStatus.Applied, town.Clock("14:27").Status);

        Assert.Null(OrdersOf(town).NextStop);
        Assert.Equal(new DroppedOrder("D", DropReason.NoTimeLeft, Town.At("14:27")), OrdersOf(town).Dropped);
    }

    [Fact]
    public void The_work_at_the_pinned_stop_leaves_time_for_the_ordered_one()
    {
        var town = new Town().Stock("A", 0).Dispatch("greedy").Start();
        town.Van("14:23", Arrived, "A", 5);
        Assert.StartsWith("A 14:23 +5", town.Plan());

        town.Send(Order(SendNext, "14:27") with { Place = "D" });

        Assert.Equal("A 14:23 +4 → D 14:43 → depot 15:00", town.Plan());
    }

    [Fact]
    public void Undo_does_not_bring_back_a_cancelled_order()
    {
        var town = new Town().Dispatch("greedy").Start();
        town.Send(Order(SendNext, "07:01") with { Place = "D" });
        town.Van("07:02", Departed, "B", 5);
        town.Send(Order(CancelNext, "07:03"));

        Undo(town, "07:04");

        Assert.Null(OrdersOf(town).NextStop);
        Assert.DoesNotContain("D", town.Places());
    }

    [Fact]
    public void Undo_does_not_bring_back_an_order_that_was_dropped_for_another_reason()
    {
        var town = new Town().Dispatch("greedy").Start();
        town.Van("07:02", Departed, "B", 5);
        town.Send(Order(SendNext, "07:03") with { Place = "D" });
        town.Send(Order(CloseStation, "07:04") with { Van = null, Place = "D" });
        town.Send(Order(OpenStation, "07:05") with { Van = null, Place = "D" });

        Undo(town, "07:06");

        Assert.Null(OrdersOf(town).NextStop);
        Assert.Equal(DropReason.StationClosed, OrdersOf(town).Dropped?.Reason);
    }

    [Fact]
    public void Undo_keeps_the_shift_that_the_van_has_gone_on_into()
    {
        var whole = new Town().Forecast();
        var van = new Van("van-1", 10, [Town.Shift("07:00", "15:00"), Town.Shift("15:00", "22:00")]);
        var town = new DispatcherHarness(
            new Dispatcher(whole.With(whole.City.Definition with { Vans = [van] }), new GreedyPolicy())
        ).Start();
        town.Van("14:58", Departed, "A", 5);
        town.Clock("15:01");
        town.Send(Order(SendNext, "15:02") with { Place = "D" });

        Undo(town, "15:03");

        Assert.StartsWith("D", town.Places());
    }

    [Fact]
    public void Undo_keeps_what_was_ordered_after_the_event()
    {
        var town = new Town().Dispatch("greedy").Start();
        town.Van("07:02", Departed, "B", 5);
        town.Send(ShiftOrder("15:00", "16:00"));
        town.Send(ShiftOrder("18:00", "20:00"));
        town.Send(Order(SendNext, "07:03") with { Place = "D" });

        Undo(town, "07:04");

        Assert.Equal(Town.At("16:00"), town.Dispatcher.DutyOf(First)?.To);
        Assert.Equal([new Duty(Town.At("18:00"), Town.At("20:00"))], OrdersOf(town).AddedShifts);
        Assert.StartsWith("D", town.Places());
    }

    [Fact]
    public void Undo_of_done_brings_back_the_order_that_it_completed()
    {
        var town = new Town().Dispatch("greedy").Start();
        town.Send(Order(SendNext, "07:01") with { Place = "D", Bikes = 2 });
        town.Van("07:18", Arrived, "D", 5);
        town.Van("07:20", Finished, "D", 3);

        Undo(town, "07:21");

        Assert.StartsWith("D 07:18 +2", town.Plan());
    }

    [Fact]
    public void Two_added_shifts_are_both_worked()
    {
        var town = new Town().Dispatch("greedy").Start();
        town.Send(ShiftOrder("20:00", "22:00"));
        town.Send(ShiftOrder("16:00", "18:00"));

        town.Van("15:00", ShiftEnded, "depot", 5);
        town.Start("16:00");
        Assert.Equal(new Duty(Town.At("16:00"), Town.At("18:00")), town.Dispatcher.DutyOf(First));
        town.Van("18:00", ShiftEnded, "depot", 5);

        Assert.Equal(new Duty(Town.At("20:00"), Town.At("22:00")), town.Dispatcher.DutyOf(First));
    }

    [Fact]
    public void Ending_the_next_shift_twice_calls_off_two_shifts()
    {
        var town = new Town().Dispatch("greedy");
        town.Send(ShiftOrder("16:00", "18:00") with { At = Town.At("06:00").ToInstant() });

        town.Send(Order(EndShift, "06:01"));
        Assert.Equal(Town.At("16:00"), town.Dispatcher.DutyOf(First)?.From);
        town.Send(Order(EndShift, "06:02"));

        Assert.Null(town.Dispatcher.DutyOf(First));
    }

    [Fact]
    public void A_van_that_cannot_be_planned_is_reported_and_the_other_is_still_planned()
    {
        var town = new Town().Van().Van().Stock("B", 0).Dispatch("greedy").Start().Start(van: "van-2");
        town.Van("07:00", Departed, "A", 5);
        var nowhere = new Stop(Place.Station(99), Town.At("07:10"), Town.At("07:20"), StopTasks.MoveBikes(1));
        var plan = town.Dispatcher.PlanOf(First);
        town.Dispatcher.RestorePlan(plan with { Stops = [plan.Stops[0], nowhere] });

        var outcome = town.Send(new VanPosition("p", Town.At("07:02").ToInstant(), "van-1", new Position(45, 10)));

        Assert.Equal(AckStatus.Applied, outcome.Status);
        Assert.Equal(First, Assert.Single(outcome.Failures).Van);
        Assert.Equal("", town.Places());
        Assert.Empty(town.Clock("07:05").Failures);
        Assert.StartsWith("A", town.Places());
        Assert.StartsWith("B", town.Places(van: 1));
    }

    [Fact]
    public void A_million_bikes_are_planned_for_with_little_memory()
    {
        var town = new Town().Dispatch("lookahead").Start();
        town.Status("07:01", "B", 1_000_000);

        var before = GC.GetAllocatedBytesForCurrentThread();
        town.Clock("07:02");

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1_000_000);
        Assert.Equal(1_000_000, town.Bikes("B"));
    }

    private static VanOrders OrdersOf(DispatcherHarness town) => town.Dispatcher.Van(First).Orders;

    private static Override Order(OverrideType type, string time) =>
        new($"{type}-{time}", Town.At(time).ToInstant(), type) { Van = "van-1" };

    private static Override ShiftOrder(string from, string to) =>
        Order(AddShift, "07:03") with
        {
            From = Town.At(from).ToInstant(),
            To = Town.At(to).ToInstant(),
        };

    private static void Undo(DispatcherHarness town, string time)
    {
        var last = town.Dispatcher.Van(First).Report.LastEventId;
        var undo = new VanEvent("undo", Town.At(time).ToInstant(), "van-1", Undone, "depot", new Cargo(5))
        {
            Undoes = last,
        };
        Assert.Equal(AckStatus.Applied, town.Send(undo).Status);
    }
}
