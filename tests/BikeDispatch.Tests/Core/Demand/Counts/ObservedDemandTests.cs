using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Core.Demand.Counts;

/// <summary>Seeded riders come to station A at a known rate, all day long. The fit sees only the polls.</summary>
public class ObservedDemandTests
{
    private const int Days = 28;

    [Fact]
    public void Riders_who_hide_each_other_between_polls_are_allowed_for()
    {
        var observed = Observe(Polls(ridersPerHour: 4, stands: 400, pollMinutes: 15));

        Assert.InRange(observed.Rentals / (double)Days, 0, 0.6 * 96);
        Assert.InRange(FittedRentalsPerDay(observed), 0.9 * 96, 1.1 * 96);
    }

    [Fact]
    public void The_time_that_a_station_was_empty_is_allowed_for()
    {
        var observed = Observe(Polls(ridersPerHour: 2, stands: 2, pollMinutes: 1));

        Assert.InRange(observed.Rentals / (double)Days, 0, 0.75 * 48);
        Assert.InRange(FittedRentalsPerDay(observed), 0.85 * 48, 1.15 * 48);
    }

    [Fact]
    public void Days_on_which_the_record_broke_off_are_not_taken_for_quiet_days()
    {
        var polls = Polls(ridersPerHour: 2, stands: 400, pollMinutes: 5);
        var gap = new TimeRange(Town.At("09:00", day: 7), Town.At("17:00", day: 14));
        var observed = Observe(polls.Where(reading => !gap.Holds(reading.At)));

        Assert.Equal((Days - 8, 2), (observed.WholeDayCount, observed.PartialDayCount));
        Assert.InRange(FittedRentalsPerDay(observed), 0.9 * 48, 1.1 * 48);
    }

    [Fact]
    public void Polls_that_are_slow_at_the_same_hours_each_day_move_no_riders_out_of_those_hours()
    {
        var slowHours = (17 * 4)..(20 * 4);
        var polls = Polls(ridersPerHour: 4, stands: 400, pollMinutes: 5)
            .Where(reading => Town.Calendar.LocalTimeOf(reading.At) is { Hour: < 17 or >= 20 } or { Minute: 0 or 30 });
        var observed = Observe(polls, stations: 4);

        Assert.Equal(Days, observed.WholeDayCount);
        Assert.InRange(FittedRentalsPerDay(observed, slowHours), 0.8 * 12, 1.2 * 12);
    }

    [Fact]
    public void Nothing_from_the_given_day_on_is_used()
    {
        var polls = Polls(ridersPerHour: 2, stands: 400, pollMinutes: 5);
        var first = Town.Wednesday.PlusDays(7);
        var observed = new ObservedDemand(History(polls), first, TestContext.Current.CancellationToken);

        Assert.Equal(first.PlusDays(-1), observed.Fit(observed.Days()).FittedOn!.End);
        Assert.True(observed.Seen!.Value.To < Town.At("00:00", day: 7));
    }

    [Fact]
    public void Packed_readings_come_back_whole_and_in_order_of_time()
    {
        var random = new Random(Seed: 1);
        var readings = Enumerable
            .Range(0, 5000)
            .Select(_ => new StationReading(new Moment(random.Next()), random.Next(40), random.Next(-3, 10_000))
            {
                Broken = random.Next(3),
                IsOutOfService = random.Next(5) == 0,
                Cause = (ReadingCause)random.Next(4),
            })
            .ToList();
        var packed = new PackedReadings();
        readings.ForEach(packed.Add);

        Assert.Equal(readings.OrderBy(reading => reading.At.UnixSeconds), packed.Unpack());
    }

    private static List<StationReading> Polls(double ridersPerHour, int stands, int pollMinutes)
    {
        const int StepSeconds = 10;
        var random = new Random(Seed: 1);
        var chance = ridersPerHour * StepSeconds / Seconds.PerHour;
        var bikes = stands / 2;
        var readings = new List<StationReading>();
        for (var second = 0; second < Days * Seconds.PerDay; second += StepSeconds)
        {
            if (second % (pollMinutes * Seconds.PerMinute) == 0)
                readings.Add(new StationReading(Town.At("00:00") + second, bikes, stands - bikes));
            if (random.NextDouble() < chance && bikes > 0)
                bikes--;
            if (random.NextDouble() < chance && bikes < stands)
                bikes++;
        }
        return readings;
    }

    private static CountHistory History(IEnumerable<StationReading> readings, int stations = 1)
    {
        var collector = new CountCollector(new City(new Town().Definition));
        foreach (var reading in readings)
        {
            for (var station = 0; station < stations; station++)
                collector.Add(station, reading);
        }
        return collector.Finish();
    }

    private static ObservedDemand Observe(IEnumerable<StationReading> readings, int stations = 1) =>
        new(History(readings, stations), cancellation: TestContext.Current.CancellationToken);

    private static double FittedRentalsPerDay(ObservedDemand observed, Range? slots = null)
    {
        var model = observed.Fit(observed.Days());
        var week = Enumerable.Range(0, 7).Select(Town.Wednesday.PlusDays);
        var types = week.Select(date => DayType.Of(date, Town.Calendar, Weather.Unknown));
        return types.Average(type => model.For(type).Rentals(Town.Index("A")).ToArray()[slots ?? Range.All].Sum());
    }
}
