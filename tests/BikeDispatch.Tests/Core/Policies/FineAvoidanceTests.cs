using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Policies.Lookahead;

namespace BikeDispatch.Tests.Core.Policies;

/// <summary>A and B are empty and quiet. D is about to turn riders away. The van has time to move five bikes.</summary>
public class FineAvoidanceTests
{
    private static readonly RuleScope Pair = new RuleScope.Group("Pair", ["A", "B"]);

    [Fact]
    public void With_no_rule_the_van_serves_the_riders() => Assert.Equal(5, BikesLeftAtD(NewTown()));

    [Fact]
    public void A_pair_that_will_be_fined_comes_first() => Assert.Equal(0, BikesLeftAtD(NewTown().Rule("Pairs", Pair)));

    [Fact]
    public void A_full_pair_comes_first_too() =>
        Assert.Equal(0, BikesLeftAtD(NewTown().Stock("A", 10).Stock("B", 10).Rule("Pairs", Pair)));

    [Fact]
    public void An_empty_station_whose_partner_has_bikes_is_not_urgent() =>
        Assert.Equal(5, BikesLeftAtD(NewTown().Stock("B", bikes: 15, capacity: 30).Rule("Pairs", Pair)));

    [Fact]
    public void An_empty_station_beside_a_full_one_is_not_urgent() =>
        Assert.Equal(5, BikesLeftAtD(NewTown().Stock("A", 0, capacity: 30).Stock("B", 30, 30).Rule("Pairs", Pair)));

    [Fact]
    public void A_rule_for_other_days_is_not_urgent()
    {
        var sundays = Town.Shift("08:00", "20:00", ShiftDays.Sun);

        Assert.Equal(5, BikesLeftAtD(NewTown().Rule("Pairs", Pair, sundays)));
    }

    [Fact]
    public void A_dear_rule_that_never_fines_takes_nothing_from_another()
    {
        var town = NewTown().Stock("C", bikes: 15, capacity: 30).Rule("Pairs", Pair);
        var everywhere = new RuleScope.Nearest(3);
        var dear = new ServiceRule("All", everywhere, Town.Shift("00:00", "06:00"), GraceSeconds: 0, FinePerHour: 1e4);

        Assert.Equal(0, BikesLeftAtD(town, alsoRule: dear));
    }

    [Fact]
    public void A_station_whose_partner_is_out_of_service_is_not_urgent() =>
        Assert.Equal(5, BikesLeftAtD(NewTown().Rule("Pairs", Pair), outOfService: "B"));

    private static Town NewTown()
    {
        var town = new Town().DepotStock(5).Van(to: "07:40").Stock("A", 0).Stock("B", 0).Stock("D", 0);
        town.Rentals("D", "07:30", "20:00", 12);
        foreach (var quiet in new[] { "A", "B", "C" })
            town.Rentals(quiet, "08:00", "20:00", 1).Returns(quiet, "08:00", "20:00", 1);
        return town;
    }

    /// <summary>Hours cost nothing here, so only a fine can make a quiet station urgent.</summary>
    private static int BikesLeftAtD(Town town, ServiceRule? alsoRule = null, string? outOfService = null)
    {
        var costs = new Costs(HourEmpty: 0, HourFull: 0);
        var rules = alsoRule is null ? town.Definition.ServiceRules : [.. town.Definition.ServiceRules, alsoRule];
        var forecast = town.Forecast().With(town.Definition with { Costs = costs, ServiceRules = rules });
        var policy = LookaheadPolicy.Prepare(forecast.City, new Tuning())();
        var harness = new DispatcherHarness(new Dispatcher(forecast, policy));
        if (outOfService is not null)
            harness.Close("06:59", outOfService, bikes: 0);
        harness.Start();
        return harness.Dispatcher.Plans[0].Stops.Where(stop => stop.Place == Town.Place("D")).Sum(stop => stop.Bikes);
    }
}
