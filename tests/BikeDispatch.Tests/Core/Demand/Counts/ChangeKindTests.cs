using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Core.Demand.Counts;

/// <summary>A station of 30 stands is polled every five minutes. A count is bikes, or bikes+broken.</summary>
public class ChangeKindTests
{
    private const int Stands = 30;

    [Theory]
    [InlineData("10 9 9 7 8", "-1 -2 +1")]
    [InlineData("3 2 14 14 13", "-1 Van+12 -1")]
    [InlineData("3 6 14 14 13", "Van+3 Van+8 -1")]
    [InlineData("20 20 8 8 8 8 8", "Van-12")]
    public void A_jump_that_stands_out_is_a_van(string counts, string changes) =>
        Assert.Equal(changes, ChangesAtFirst(counts));

    [Fact]
    public void In_a_rush_the_same_jump_is_riders() =>
        Assert.Equal("-4 -3 -6 -4 -3 -4", ChangesAtFirst("28 24 21 15 11 8 4"));

    [Theory]
    [InlineData("10+0 8+2 9+1", "Broken-2 Broken+1")]
    [InlineData("10+2 10+0", "")]
    [InlineData("10+0 8+1", "Broken-1 -1")]
    [InlineData("10+0 10+1", "Broken-1 +1")]
    public void A_bike_that_is_locked_or_collected_is_no_rental(string counts, string changes) =>
        Assert.Equal(changes, ChangesAtFirst(counts));

    [Fact]
    public void A_stand_that_loses_and_finds_its_bike_again_and_again_is_no_rider()
    {
        Assert.Equal("-1 +1 -1 +1", ChangesAtFirst("7 6 7 6 7"));
        Assert.Equal(
            string.Concat(Enumerable.Repeat("Flicker-1 Flicker+1 ", 4)) + "+2",
            ChangesAtFirst("7 6 7 6 7 6 7 6 7 9")
        );
    }

    [Theory]
    [InlineData("12 12 0 12 11")]
    [InlineData("12 12 25 12 11")]
    public void A_count_that_the_next_one_takes_back_is_neither_a_van_nor_an_empty_station(string counts)
    {
        var station = History(counts).Station(0);

        Assert.Equal([-1], station.Changes().Where(change => change.IsByRiders).Select(change => change.Bikes));
        Assert.DoesNotContain(station.Changes(), change => change.Kind == ChangeKind.Van);
        Assert.DoesNotContain(station.Spells(), spell => spell.Reading.IsEmpty);
    }

    [Fact]
    public void When_the_whole_city_falls_to_zero_nobody_rented()
    {
        var history = History("4 4 0 0 4", "3 3 0 0 3", "4 4 0 0 4", "3 3 0 0 3");

        Assert.Empty(history.Requests(new TimeRange(default, Moment.Never)));
        Assert.Equal("-4 +4", ChangesAtFirst("4 4 0 0 4"));
    }

    private static string ChangesAtFirst(string counts)
    {
        var changes = History(counts).Station(0).Changes();
        return string.Join(
            ' ',
            changes.Select(change => $"{(change.IsByRiders ? "" : change.Kind)}{change.Bikes:+0;-0}")
        );
    }

    private static CountHistory History(params string[] countsByStation)
    {
        var collector = new CountCollector(new City(new Town().Definition));
        foreach (var (station, counts) in countsByStation.Index())
        {
            foreach (var (poll, count) in counts.Split(' ').Index())
            {
                var parts = Array.ConvertAll(count.Split('+'), int.Parse);
                var at = Town.At("08:00") + poll * 5 * Seconds.PerMinute;
                collector.Add(station, new(at, parts[0], Stands - parts.Sum()) { Broken = parts.Sum() - parts[0] });
            }
        }
        return collector.Finish();
    }
}
