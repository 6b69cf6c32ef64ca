using BikeDispatch.Demand;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Feed;

public class WorldTests
{
    private readonly List<Message> messages = [];

    [Fact]
    public void A_rental_at_an_empty_station_is_lost_and_its_trip_does_not_happen()
    {
        var result = Replay(
            new Town().Stock("A", 1),
            "none",
            Town.Trip("A", "08:00", "B", "08:10"),
            Town.Trip("A", "09:00", "B", "09:10")
        );
        var day = result.Days.Single();

        Assert.Equal(1, day.LostRentals);
        Assert.Equal(16 * Seconds.PerHour, day.SecondsEmpty);
        Assert.Equal("08:00 A 0, 08:10 B 6", Statuses());
    }

    [Fact]
    public void Within_a_second_a_return_comes_before_a_rental()
    {
        var result = Replay(
            new Town().Stock("A", 0),
            "none",
            Town.Trip("A", "08:10", "C", "08:20"),
            Town.Trip("B", "08:00", "A", "08:10")
        );

        Assert.Equal(0, result[Metric.Lost].Mean);
    }

    [Fact]
    public void A_rider_at_a_full_station_rides_on_and_is_counted_once()
    {
        var town = new Town().Stock("A", 10).Stock("B", 9);
        var result = Replay(town, "none", Town.Trip("D", "08:00", "A", "08:10"), Town.Trip("D", "08:01", "B", "08:12"));

        Assert.Equal(1, result[Metric.LostReturns].Mean);
        Assert.Equal("08:00 D 4, 08:01 D 3, 08:12 B 10, 08:20 C 6", Statuses());
    }

    [Fact]
    public void With_no_free_stand_anywhere_the_rider_tries_again_every_five_minutes()
    {
        var town = new Town().Stock("A", 10).Stock("B", 10).Stock("C", 10).Stock("D", 12);
        Replay(town, "none", Town.Trip("D", "08:00", "A", "08:10"), Town.Trip("A", "08:17", "B", "23:59"));

        Assert.Equal("08:00 D 11, 08:17 A 9, 08:20 A 10", Statuses());
    }

    [Fact]
    public void Stock_carries_over_and_each_day_has_its_own_hours()
    {
        var result = Replay(
            new Town().Stock("A", 1),
            "none",
            Town.Trip("A", "18:00", "B", "18:10"),
            Town.Trip("B", "05:50", "A", "06:00", day: 2)
        );

        Assert.Equal([6, 24, 6], result.Days.Select(Metric.HoursEmpty.Of));
    }

    [Fact]
    public void The_day_that_the_clocks_go_back_has_25_hours()
    {
        var day = Period.DaysBetween(Town.Wednesday, new LocalDate(2025, 10, 26));

        Assert.Equal(
            25,
            Replay(new Town().Stock("A", 0), "none", Town.Trip("B", "08:00", "C", "08:10", day))[Metric.HoursEmpty].Mean
        );
    }

    [Fact]
    public void A_van_works_bike_by_bike_and_its_stop_ends_when_a_rider_comes_first()
    {
        var town = new Town().Van(capacity: 4, to: "08:00").Stock("A", 2, capacity: 2).DepotStock(1);
        var result = Replay(
            town,
            "greedy",
            Town.Trip("A", "07:05:10", "D", "07:30"),
            Town.Trip("A", "07:05:20", "D", "07:30")
        );
        var day = result.Days.Single();

        Assert.Equal(
            [
                "07:00 ShiftStarted depot 1",
                "07:00 Departed A 1",
                "07:05 Arrived A 1",
                "07:06 Finished A 1",
                "07:06 Departed A 1",
                "07:07 Arrived A 1",
                "07:08 Moved A 0",
                "07:08 Finished A 0",
                "07:55 Departed depot 0",
                "08:00 Arrived depot 0",
                "08:00 Finished depot 0",
                "08:00 ShiftEnded depot 0",
            ],
            messages.OfType<VanEvent>().Select(Describe)
        );
        Assert.Equal(2, Math.Round(day.Km, 6));
        Assert.Equal(1, day.BikesMoved);
        Assert.Equal(8.0 / 60, Metric.MeanLoad.Of(day));
    }

    [Fact]
    public void Sampled_days_have_the_models_mean_and_fall_in_its_hours()
    {
        var scenarios = ScenarioSampler.Sample(new Town().Rentals("A", "08:00", "09:00", 12).Forecast(), 400, seed: 3);
        var days = Enumerable.Range(0, 400).Select(index => scenarios.Make(index).Requests).ToList();

        Assert.Equal(12, days.Average(day => day.Length), 0.5);
        Assert.Equal(12, days.Average(day => Math.Pow(day.Length - 12, 2)), 2.5);
        Assert.All(days.SelectMany(day => day), rental => Assert.InRange(rental.StartedAt - Town.At("08:00"), 0, 3599));
    }

    [Fact]
    public void An_interval_uses_Students_t()
    {
        Assert.Equal(4.303 / Math.Sqrt(3), Estimate.Of([1, 2, 3]).Ci95, 1e-9);
        Assert.Equal(
            2.160 * Math.Sqrt(17.5 / 14),
            Estimate.Of(Enumerable.Range(0, 14).Select(number => (double)number)).Ci95,
            1e-3
        );
    }

    private static string Clock(Message message) => $"{message.At.InZone(Town.Calendar.Zone).TimeOfDay:HH:mm}";

    private static string Describe(StationStatus status) => $"{Clock(status)} {status.Station} {status.Bikes}";

    private static string Describe(VanEvent vanEvent) =>
        $"{Clock(vanEvent)} {vanEvent.Type} {vanEvent.Place} {vanEvent.Cargo.Bikes}";

    private string Statuses() => string.Join(", ", messages.OfType<StationStatus>().Select(Describe));

    private Result Replay(Town town, string policy, params Trip[] trips)
    {
        var forecast = town.Forecast();
        var trial = new Trial(
            policy,
            forecast,
            PolicyCatalog.Find(policy).Prepare(forecast),
            ScenarioSet.Of(Scenario.Replaying(forecast.City, trips))
        );
        return new Evaluation { Record = messages.Add }.Run(trial);
    }
}
