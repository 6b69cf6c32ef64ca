using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Policies;

public class ShortagePolicyTests
{
    // All three run out in the quarter from 09:00. A is first (09:00, 2 lost in an hour), B loses most (09:10, 5.2 in
    // 3 h 20 min), and C loses fastest (09:07, 3 in 22 minutes).
    [Theory]
    [InlineData("fst", "A C B depot")]
    [InlineData("gsta", "B C A depot")]
    [InlineData("gstr", "C A B depot")]
    public void Each_order_ranks_the_stations_its_own_way(string order, string places)
    {
        var town = new Town()
            .Van(capacity: 60)
            .DepotStock(30)
            .Stock("A", 2)
            .Rentals("A", "08:00", "10:00", 4)
            .Stock("B", 1)
            .Rentals("B", "08:30", "12:30", 6.2f)
            .Stock("C", 1)
            .Rentals("C", "09:00", "09:30", 4);

        Assert.Equal(places, town.Dispatch($"shortage-{order}-0").Start(load: 30).Places());
    }

    [Fact]
    public void An_earlier_quarter_of_an_hour_beats_a_larger_shortage()
    {
        var town = new Town()
            .Van(capacity: 30)
            .Stock("A", 1)
            .Rentals("A", "09:00", "10:00", 8)
            .Stock("B", 1)
            .Rentals("B", "08:00", "09:00", 2);

        Assert.Equal("B A depot", town.Dispatch("shortage").Start(load: 15).Places());
    }

    [Fact]
    public void Bikes_go_from_a_station_that_will_fill_to_one_that_will_empty()
    {
        var town = new Town()
            .DepotStock(0)
            .Stock("A", 9)
            .Returns("A", "07:30", "08:30", 4)
            .Stock("B", 1)
            .Rentals("B", "08:00", "09:00", 4);

        Assert.Equal("A 07:05 -6 → B 07:16 +6 → depot 15:00", town.Dispatch("shortage").Start(load: 0).Plan());
    }

    [Fact]
    public void A_van_with_too_few_bikes_helps_with_what_it_has() =>
        Assert.Equal(
            "B 07:09 +2 → depot 15:00",
            new Town()
                .DepotStock(2)
                .Stock("B", 1)
                .Rentals("B", "08:00", "09:00", 8)
                .Dispatch("shortage")
                .Start(load: 2)
                .Plan()
        );

    [Fact]
    public void A_van_loads_at_the_depot_when_that_saves_much_more() =>
        Assert.Equal(
            "depot 07:01 -6 → B 07:16 +8 → depot 15:00",
            new Town().Stock("B", 1).Rentals("B", "08:00", "09:00", 8).Dispatch("shortage").Start(load: 2).Plan()
        );

    [Fact]
    public void A_van_waits_until_there_is_room_for_its_bikes()
    {
        var harness = new Town()
            .Van(capacity: 20)
            .Stock("A", 10)
            .Rentals("A", "07:00", "08:00", 18)
            .Dispatch("shortage")
            .Start(load: 10);

        Assert.Equal("A 07:30 +8 → depot 15:00", harness.Plan());
        Assert.Equal(Town.At("07:25"), harness.Dispatcher.Plans[0].Stops[0].DepartAt);
    }

    [Fact]
    public void A_station_goes_to_the_van_that_helps_most_even_if_its_shift_is_yet_to_start()
    {
        var town = new Town()
            .Van(capacity: 2)
            .Van(capacity: 16, from: "11:30", to: "19:30")
            .Stock("B", 1)
            .Rentals("B", "13:00", "14:00", 8);
        var harness = town.Dispatch("shortage").Start(load: 1);

        Assert.Equal("", harness.Plan(0));
        Assert.Equal("B 11:39 +8 → depot 19:30", harness.Plan(1));
    }

    [Fact]
    public void A_van_under_way_keeps_its_stop_and_only_the_count_changes()
    {
        var harness = new Town()
            .DepotStock(5)
            .Stock("D", 1)
            .Rentals("D", "09:00", "10:00", 4)
            .Rentals("A", "07:30", "08:00", 3)
            .Dispatch("shortage")
            .Start();
        harness.Van("07:00", Departed, "D", 5);
        harness.Status("07:02", "D", 5);
        harness.Status("07:03", "A", 0);
        harness.Clock("07:05");

        Assert.Equal("D 07:17 +2 → A 07:32 +3 → depot 15:00", harness.Plan());
    }

    [Fact]
    public void A_stop_is_cut_short_to_be_home_in_time()
    {
        var town = new Town().Van(to: "07:20").Stock("B", 0).Rentals("B", "08:00", "09:00", 4);

        Assert.Equal("B 07:09 +2 → depot 07:20", town.Dispatch("shortage").Start().Plan());
    }
}
