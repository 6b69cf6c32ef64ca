using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Policies.Lookahead;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Policies;

public class LookaheadPolicyTests
{
    [Fact]
    public void A_town_in_balance_is_left_alone() => Assert.Equal("", new Town().Dispatch("lookahead").Start().Plan());

    [Fact]
    public void An_empty_van_fetches_bikes_from_a_station_that_will_fill()
    {
        var harness = new Town()
            .DepotStock(0)
            .Stock("A", 9)
            .Returns("A", "07:30", "08:30", 4)
            .Stock("B", 1)
            .Rentals("B", "07:30", "08:30", 6)
            .Dispatch("lookahead")
            .Start(load: 0);

        Assert.Matches(@"^A 07:05 -(\d) → B 07:1\d \+\1 → depot 15:00$", harness.Plan());
    }

    [Fact]
    public void Two_vans_share_the_work()
    {
        var town = new Town()
            .Van()
            .Van()
            .Stock("A", 0)
            .Rentals("A", "07:00", "08:00", 4)
            .Stock("B", 0)
            .Rentals("B", "07:00", "08:00", 4);
        var harness = town.Dispatch("lookahead").Start().Start(van: "van-2");

        Assert.Equal(["A", "B"], new[] { harness.Places(0)[..1], harness.Places(1)[..1] }.Order());
    }

    [Fact]
    public void A_van_that_is_very_late_loses_its_claim_on_its_stop()
    {
        var harness = new Town()
            .Van()
            .Van()
            .Stock("A", 0)
            .Rentals("A", "07:00", "10:00", 5)
            .Dispatch("lookahead")
            .Start();
        harness.Van("07:00", Departed, "A", 5);
        harness.Start(van: "van-2").Clock("07:20");
        Assert.Equal("", harness.Places(1));

        harness.Clock("07:30");
        Assert.Contains("A", harness.Places(1));
    }

    [Fact]
    public void A_shortage_in_the_night_costs_more_than_one_that_a_later_van_can_fix()
    {
        Assert.True(CostOfNoBikes(new Town().Van(to: "15:00")) > 2 * CostOfNoBikes(new Town().Van(to: "23:00")));

        static float CostOfNoBikes(Town town)
        {
            var table = Tables(town.Rentals("A", "21:00", "22:00", 6).Forecast(), new Tuning())
                .Of(Town.Place("A"), 10, 0);
            var slot = DayRates.SlotOf(Town.Time("15:00"));
            return table.Cost(slot, 0) - table.LeastCost(slot);
        }
    }

    // With no allowance and no discount, 4 Poisson rentals against 2 bikes lose E[N - 2]+ = 2 + 6 exp(-4).
    [Fact]
    public void A_table_holds_the_expected_lost_rentals()
    {
        var town = new Town().Rentals("A", "08:00", "20:00", 4);
        var forecast = new Forecast(
            new City(town.Definition with { Costs = new Costs(4, 0, 0, 0) }),
            town.Forecast().Model
        );
        var plain = new Tuning { Burstiness = 0, LeastChurn = 0 };
        var scarcity = Scarcity.Of(Workload.None, Prices.Default, plain);
        var twoDays = Horizon.WithNoVans(Outlook.Slots);
        var table = new CostTables(forecast.City, forecast.From(Town.Wednesday), plain, scarcity, twoDays).Of(
            Town.Place("A"),
            10,
            0
        );

        // The outlook holds two such days; a price of 4 is 1 on the scale where the four service costs average 1.
        Assert.Equal(8, table.Cost(0, 0) / 4, 1e-3);
        Assert.Equal(2 + 6 * Math.Exp(-4), table.Cost(DayRates.Slots, 2) / 4, 0.02);
    }

    [Fact]
    public void A_station_over_its_capacity_is_brought_below_it()
    {
        var harness = new Town().Stock("A", 14).Returns("A", "07:00", "09:00", 3).Dispatch("lookahead").Start(load: 0);

        Assert.InRange(harness.Dispatcher.Plans[0].Stops[0].Bikes, -10, -7);
    }

    [Fact]
    public void Stands_out_of_order_are_not_filled()
    {
        var harness = new Town().Rentals("A", "07:15", "08:00", 8).Dispatch("lookahead");
        harness.Status("06:59", "A", 0, freeStands: 3);

        Assert.StartsWith("A 07:05 +3", harness.Start().Plan());
    }

    [Fact]
    public void A_station_with_no_history_is_still_looked_after()
    {
        var town = new Town().Stock("A", 0).Rentals("B", "06:00", "20:00", 8).Returns("B", "06:00", "20:00", 8);

        Assert.StartsWith("A 07:05 +", town.Dispatch("lookahead").Start().Plan());
    }

    [Theory]
    [InlineData("01:00", true)]
    [InlineData("06:59", false)]
    public void A_count_from_a_busy_station_that_has_long_been_silent_is_moved_on_by_the_forecast(
        string heard,
        bool visited
    )
    {
        var harness = new Town()
            .Rentals("A", "01:00", "06:00", 30)
            .Rentals("A", "07:15", "08:00", 2)
            .Dispatch("lookahead");
        harness.Status(heard, "A", 7);

        Assert.Equal(visited, harness.Start().Places().Contains('A'));
    }

    [Theory]
    [InlineData(1, 1, 1, "A")]
    [InlineData(1, 6, 1, "B")]
    [InlineData(10, 60, 10, "B")]
    [InlineData(1, 1, 6, "B")]
    public void Costs_and_weights_decide_which_station_comes_first(
        double unit,
        double lostReturn,
        double weightTimesUnit,
        string first
    )
    {
        var town = new Town()
            .Stock("A", 0)
            .Rentals("A", "07:00", "07:30", 5)
            .Stock("B", 10)
            .Returns("B", "07:00", "07:30", 3);
        var city = town.Definition with
        {
            Costs = new Costs(unit, lostReturn, unit, unit, 0.2 * unit),
            Stations =
            [
                .. town.Definition.Stations.Select(station =>
                    station.Id == "B" ? station with { Weight = weightTimesUnit / unit } : station
                ),
            ],
        };
        var forecast = new Forecast(new City(city), town.Forecast().Model);

        var policy = PolicyCatalog.Find("lookahead").Prepare(forecast)();
        var harness = new DispatcherHarness(new Dispatcher(forecast, policy));

        Assert.StartsWith(first, harness.Start().Places());
    }

    [Theory]
    [InlineData(0, "B")]
    [InlineData(5, "A")]
    public void A_published_next_stop_gives_way_only_to_a_gain_above_its_price(float price, string next)
    {
        var town = new Town()
            .DepotStock(3)
            .Van(capacity: 6)
            .Stock("A", 1)
            .Rentals("A", "07:00", "08:00", 3)
            .Rentals("B", "07:00", "07:30", 4);
        var forecast = town.Forecast();
        var policy = LookaheadPolicy.Prepare(forecast.City, new Tuning { ChangePrice = price, Stops = 1 })();
        var harness = new DispatcherHarness(new Dispatcher(forecast, policy)).Start(load: 3);
        Assert.StartsWith("A", harness.Places());

        harness.Status("07:00", "B", 0);
        harness.Clock("07:00");
        Assert.StartsWith(next, harness.Places());
    }

    [Fact]
    public void Neighbours_are_the_nearest_stations()
    {
        var city = new City(new SyntheticCity { Stations = 300 }.Build(_ => false));
        var neighbours = new Neighbours(city, most: 8);

        foreach (var place in city.Places)
        {
            var others = city.StationPlaces.Where(other => other != place);
            var nearest = others.OrderBy(other => city.Travel.FormulaKm(place, other)).Take(8);
            Assert.Equal(nearest, neighbours.Of(place).ToArray());
        }
    }

    private static CostTables Tables(Forecast forecast, Tuning tuning) =>
        CostTables.For(forecast.City, forecast.From(Town.Wednesday), tuning, new Neighbours(forecast.City, most: 6));
}
