using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Policies.Lookahead;

namespace BikeDispatch.Tests.Core.Policies;

public class ScarcityTests
{
    [Fact]
    public void The_workload_counts_the_visits_that_drift_and_chance_call_for()
    {
        var work = WorkloadOf(new Town().Rentals("A", "08:00", "20:00", 10).Forecast());

        // Of a week's 70 rentals, 2.5 are absorbed. A visit gives room for 5, and chance needs one for every 25.
        Assert.Equal((67.5 / 5 + 70.0 / 25) / 7, work.VisitsNeeded, 0.01);
        Assert.Equal(8 * 60 / work.VisitMinutes, work.VisitsPossible, 0.01);
    }

    [Fact]
    public void Fewer_van_hours_lengthen_the_horizon_and_raise_the_prices()
    {
        var plentiful = ScarcityOf(Busy().Van(from: "06:00", to: "22:00").Forecast());
        var scarce = ScarcityOf(Busy().Van(from: "07:00", to: "08:00").Forecast());

        Assert.Equal(1, plentiful.Level);
        Assert.Equal(0, plentiful.SecondPrice);
        Assert.True(scarce.OnDutyHours > 3 * plentiful.OnDutyHours);
        Assert.True(scarce.VisitPrice > 1.5 * plentiful.VisitPrice);
        Assert.True(scarce.SecondPrice > 0);
    }

    [Fact]
    public void More_riders_make_the_same_vans_scarcer()
    {
        var quiet = ScarcityOf(new Town().Van(to: "09:00").Rentals("A", "08:00", "20:00", 5).Forecast());
        var busy = ScarcityOf(Busy().Van(to: "09:00").Forecast());

        Assert.Equal(1, quiet.Level);
        Assert.True(busy.Level > 2);
    }

    [Fact]
    public void One_odd_station_does_not_speak_for_the_city()
    {
        var usual = WorkloadOf(new Town().Forecast());
        var tiny = new Town().Stock("A", bikes: 1, capacity: 2).Rentals("A", "08:00", "20:00", 500).Forecast();
        var stations = tiny.City.Stations;
        var misplaced = stations[3] with { Position = new Position(0.5, 0.5) };
        Station[] many = [.. stations, .. stations.Select(station => station with { Id = $"{station.Id}2" })];
        var twice = new Town().Definition with { Stations = [.. many, misplaced with { Id = "far" }] };
        var unweighted = tiny.City.Definition with
        {
            Stations = [stations[0] with { Weight = 0 }, .. stations.Skip(1)],
        };

        Assert.Equal(4, WorkloadOf(tiny).VisitsNeeded);
        Assert.Equal(0, WorkloadOf(tiny.With(unweighted)).VisitsNeeded);
        var withFar = WorkloadOf(new Forecast(new City(twice), DemandModel.Always(new DayRates(stations: 9))));
        Assert.InRange(withFar.VisitMinutes, 1, usual.VisitMinutes);
    }

    [Fact]
    public void A_later_visit_costs_at_least_the_price_of_its_stop()
    {
        var dear = Prices.Of(new Costs { StatedStop = 5 });

        Assert.True(Scarcity.Of(WorkloadOf(Busy().Forecast()), dear, new Tuning()).VisitPrice > 5);
    }

    [Fact]
    public void With_no_roster_nothing_is_known_of_scarcity()
    {
        var forecast = Busy().Forecast();
        var unrostered = forecast.With(forecast.City.Definition with { Vans = [new Van("van-1", 10, [])] });
        var scarcity = ScarcityOf(unrostered);

        Assert.Equal(1, scarcity.Level);
        var horizon = new Horizon(unrostered.City, unrostered.From(Town.Wednesday), scarcity);
        Assert.InRange(horizon.Slots, 2 * DayRates.Slots, 3 * DayRates.Slots);
    }

    [Fact]
    public void The_last_shift_before_a_weekend_with_no_vans_prepares_for_all_of_it()
    {
        // Six bikes last until Sunday.
        var forecast = new Town().Rentals("A", "08:00", "20:00", 3).Forecast();

        Assert.True(FridayGain(ShiftDays.Weekdays) > 5 * FridayGain(ShiftDays.Every));

        float FridayGain(ShiftDays days)
        {
            var van = new Van("van-1", Capacity: 10, [Town.Shift("07:00", "15:00", days)]);
            var rostered = forecast.With(forecast.City.Definition with { Vans = [van] });
            var friday = rostered.From(Town.Wednesday.PlusDays(2));
            var tables = CostTables.For(rostered.City, friday, new Tuning(), new Neighbours(rostered.City, most: 6));
            var table = tables.Of(Town.Place("A"), stands: 10, bikes: 6);
            var slot = DayRates.SlotOf(Town.Time("14:30"));
            return table.Cost(slot, bikes: 6) - table.LeastCost(slot);
        }
    }

    [Fact]
    public void A_scarce_van_with_nothing_large_to_do_still_does_a_small_job()
    {
        // The forecast keeps the vans scarce, but the busy stations are closed to them.
        var town = Busy(stations: "BCD").Van(to: "08:00").Stock("A", 3);
        var harness = town.Dispatch("lookahead");
        foreach (var station in "BCD")
            harness.Status("06:59", $"{station}", 0, freeStands: 0);
        harness.Status("06:59", "A", 0);

        Assert.StartsWith("A 07:05 +", harness.Start().Plan());
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(50, false)]
    public void A_stop_is_made_only_if_it_gains_more_than_its_price(double price, bool isMade)
    {
        var forecast = new Town().Stock("A", 0).Rentals("A", "07:00", "08:00", 3).Forecast();
        var priced = forecast.With(forecast.City.Definition with { Costs = new Costs { StatedStop = price } });
        var policy = LookaheadPolicy.Prepare(priced.City, new Tuning())();
        var harness = new DispatcherHarness(new Dispatcher(priced, policy)).Start();

        Assert.Equal(isMade, harness.Places().Contains('A', StringComparison.Ordinal));
    }

    private static Town Busy(string stations = "ABCD")
    {
        var town = new Town();
        foreach (var station in stations)
            town.Rentals($"{station}", "06:00", "12:00", 20).Returns($"{station}", "12:00", "18:00", 20);
        return town;
    }

    private static Workload WorkloadOf(Forecast forecast) =>
        Workload.Of(forecast.City, forecast.From(Town.Wednesday), new Neighbours(forecast.City, most: 6));

    private static Scarcity ScarcityOf(Forecast forecast) =>
        Scarcity.Of(WorkloadOf(forecast), Prices.Default, new Tuning());
}
