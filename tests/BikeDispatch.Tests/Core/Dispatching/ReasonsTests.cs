using System.Text;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Core.Dispatching;

public sealed class ReasonsTests
{
    private static Town Draining => new Town().Rentals("A", "07:00", "09:00", 12);

    [Theory]
    [InlineData(0, 2, "empty now")]
    [InlineData(10, -2, "full now")]
    [InlineData(14, -2, "full now")]
    [InlineData(3, 2, "low on bikes")]
    [InlineData(7, -2, "low on free stands")]
    [InlineData(5, 2, "extra bikes, in case it gets busy")]
    [InlineData(5, -2, "extra free stands, in case it gets busy")]
    public void With_no_demand_no_rider_is_claimed(int stock, int bikes, string reason) =>
        Assert.Equal(
            [reason, "home by the end of the shift"],
            Reasons(PlanRoute(new Town().Stock("A", stock), ("A", bikes)))
        );

    [Fact]
    public void A_forecast_shortage_has_its_time_and_riders()
    {
        Assert.Equal("empty by 07:50, about 7 riders turned away", Reasons(PlanRoute(Draining, ("A", 5)))[0]);
        Assert.Equal(
            "full by 09:00, about 1 rider turned away",
            Reasons(PlanRoute(new Town().Returns("A", "07:45", "09:15", 6), ("A", -5)))[0]
        );
        Assert.Equal(
            "empty by 20:30, about 5 riders turned away",
            Reasons(PlanRoute(new Town().Rentals("A", "20:00", "21:00", 10), ("A", 5)))[0]
        );
    }

    [Fact]
    public void Riders_who_come_before_the_van_can_are_not_counted() =>
        Assert.Equal(
            "empty now",
            Reasons(PlanRoute(new Town().Stock("D", 0).Rentals("D", "07:00", "07:15", 9), ("D", 5)))[0]
        );

    [Fact]
    public void A_second_visit_allows_for_the_first() =>
        Assert.Equal(
            "empty by 08:20, about 4 riders turned away",
            Reasons(PlanRoute(Draining, ("A", 3), ("B", -1), ("A", 3)))[2]
        );

    [Fact]
    public void Stops_that_serve_later_ones_say_so() =>
        Assert.Equal(
            [
                "makes room in the van for later stops",
                "bikes for later stops",
                "load bikes at the depot",
                "empty now",
                "unload bikes at the depot",
            ],
            Reasons(PlanRoute(new Town().Stock("C", 0), ("A", 1), ("B", -2), ("depot", -1), ("C", 5), ("depot", 1)))
        );

    [Fact]
    public void A_new_reason_alone_makes_no_new_version()
    {
        var harness = PlanRoute(Draining, ("A", 5));
        harness.Status("07:00", "A", 0);
        Assert.Empty(harness.Clock("07:00").Plans);
    }

    [Fact]
    public void Following_the_plan_keeps_its_reasons()
    {
        var harness = PlanRoute(Draining.Stock("B", 10), ("A", 5), ("B", -3));
        var before = Reasons(harness);
        harness.Status("07:01", "B", 5);

        Assert.Single(harness.Van("07:02", VanEventType.Departed, "A", 5).Plans);
        Assert.Equal(before, Reasons(harness));
    }

    [Fact]
    public void Reasons_survive_the_wire_and_a_checkpoint()
    {
        var dispatcher = PlanRoute(Draining, ("A", 5)).Dispatcher;
        var plan = dispatcher.Plans[0];
        var json = PlanJson.ToBytes(plan, dispatcher.City);
        var text = Encoding.UTF8.GetString(json);

        Assert.Contains(
            """7 riders turned away","why":{"kind":"emptySoon","at":"2025-05-14T07:50:00+02:00","riders":7}""",
            text
        );
        Assert.Equal(plan.Stops, PlanJson.Read("van-1", json, dispatcher.City)!.Stops);
        var restored = new Dispatcher(
            Draining.Forecast(),
            new NonePolicy(),
            SavedState.FromJson(dispatcher.Save().ToJson())
        );
        Assert.Equal(plan.Stops, restored.Plans[0].Stops);
        var newer = Encoding.UTF8.GetBytes(text.Replace("emptySoon", "eclipse"));
        Assert.Equal(plan.Stops[0] with { Why = default }, PlanJson.Read("van-1", newer, dispatcher.City)!.Stops[0]);
    }

    [Fact]
    public void Every_kind_has_words() =>
        Assert.All(Enum.GetValues<ReasonKind>().Except([ReasonKind.None]), kind =>
            Assert.NotEmpty(new Reason(kind).InEnglish(Town.Calendar))
        );

    private static DispatcherHarness PlanRoute(Town town, params (string Place, int Bikes)[] stops) =>
        town.Dispatch(new PolicyChoice("fixed", NeedsDemand: false, _ => () => new FixedRoute(stops))).Start();

    private static string[] Reasons(DispatcherHarness harness) =>
        [.. harness.Dispatcher.Plans[0].Stops.Select(stop => stop.Why.InEnglish(Town.Calendar))];

    private sealed class FixedRoute((string Place, int Bikes)[] stops) : IPolicy
    {
        public void Replan(Epoch epoch)
        {
            epoch.Tours[0].Rewrite();
            foreach (var (place, bikes) in stops)
                epoch.Tours[0].Add(Town.Place(place), bikes);
        }
    }
}
