using BikeDispatch.Cities;
using BikeDispatch.Fines;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Core.Fines;

public class FineCounterTests
{
    private static readonly RuleScope Alone = new RuleScope.Nearest(0);

    private long finedSeconds;

    private double FinedMinutes => (double)finedSeconds / Seconds.PerMinute;

    [Fact]
    public void A_cluster_holds_the_nearest_stations_and_among_equals_the_first()
    {
        Assert.Equal("AB BA CB DC", Clusters(new RuleScope.Nearest(1)));
        Assert.Equal("ABCD BACD CBDA DCBA", Clusters(new RuleScope.Nearest(RuleClusters.MostNeighbours)));
        Assert.Equal("AB BAC CBD DC", Clusters(new RuleScope.Within(Meters: 1500)));
        Assert.Equal("A B C D", Clusters(new RuleScope.Within(Meters: 900)));
        Assert.Equal("DA", Clusters(new RuleScope.Group("Ends", ["D", "A", "D"])));

        static string Clusters(RuleScope scope)
        {
            var city = new City(new Town().Rule("Rule", scope).Definition);
            return string.Join(
                ' ',
                city.RuleClusters.All.Select(each => string.Concat(each.Stations.Select(city.IdOf)))
            );
        }
    }

    [Fact]
    public void A_pair_is_fined_once_for_each_station_from_the_grace_after_the_second_runs_out()
    {
        var counter = Counter(new Town().Rule("Pairs", new RuleScope.Nearest(1)));
        See(counter, "A", Town.At("08:00"), bikes: 0);
        See(counter, "B", Town.At("09:00"), bikes: 0);
        See(counter, "A", Town.At("10:30"), bikes: 1);
        counter.CountTo(Town.At("23:00"));

        Assert.Equal(2 * 30, FinedMinutes);
    }

    [Fact]
    public void An_empty_station_beside_a_full_one_is_not_fined()
    {
        var counter = Counter(new Town().Rule("Pairs", new RuleScope.Nearest(1)));
        See(counter, "A", Town.At("08:00"), bikes: 0);
        See(counter, "B", Town.At("08:00"), bikes: 10);
        counter.CountTo(Town.At("12:00"));
        Assert.Equal(0, FinedMinutes);

        See(counter, "C", Town.At("12:00"), bikes: 10);
        counter.CountTo(Town.At("14:00"));
        Assert.Equal(60, FinedMinutes);
    }

    [Fact]
    public void A_bike_that_stays_for_a_second_starts_the_grace_again()
    {
        var counter = Counter(new Town().Rule("Alone", Alone));
        See(counter, "A", Town.At("08:00"), bikes: 0);
        See(counter, "A", Town.At("08:59:59"), bikes: 1);
        See(counter, "A", Town.At("09:00"), bikes: 0);
        counter.CountTo(Town.At("10:10"));

        Assert.Equal(10, FinedMinutes);
    }

    [Theory]
    [InlineData("08:00", "20:00", ShiftDays.Every, 7 * 11)]
    [InlineData("08:00", "20:00", ShiftDays.Weekdays, 5 * 11)]
    [InlineData("20:00", "08:00", ShiftDays.Fri, 11)]
    [InlineData("20:00", "08:00", ShiftDays.Every, 7 + 6 * 11 + 3)]
    [InlineData("00:00", "00:00", ShiftDays.Every, 7 * 24 - 1)]
    [InlineData("00:00", "00:00", ShiftDays.Sat | ShiftDays.Sun, 47)]
    internal void In_a_week_out_each_unbroken_time_in_force_has_one_grace(
        string from,
        string to,
        ShiftDays days,
        int hours
    )
    {
        var counter = Counter(new Town().Rule("Alone", Alone, Town.Shift(from, to, days)));
        See(counter, "A", Town.At("00:00"), bikes: 0);
        for (var day = 1; day <= 7; day++)
            counter.CountTo(Town.At("00:00", day));

        Assert.Equal(hours * 60, FinedMinutes);
    }

    [Fact]
    public void The_night_in_which_the_clocks_go_back_is_fined_for_an_hour_more()
    {
        const int Saturday25October = 164;
        var counter = Counter(new Town().Rule("Night", Alone, Town.Shift("20:00", "08:00")));
        See(counter, "A", Town.At("12:00", Saturday25October), bikes: 0);
        counter.CountTo(Town.At("12:00", Saturday25October + 1));

        Assert.Equal(12 * 60, FinedMinutes);
    }

    private static void See(FineCounter counter, string id, Moment now, int bikes)
    {
        var station = Town.Place(id);
        counter.Set(station, counter[station].SeenAt(now, isEmpty: bikes == 0, isFull: bikes == 10), now);
    }

    private FineCounter Counter(Town town) => new(new City(town.Definition), (_, seconds) => finedSeconds += seconds);
}
