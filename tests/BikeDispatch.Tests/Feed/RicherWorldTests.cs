using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Feed;

public class RicherWorldTests
{
    private static readonly Trip LateTrip = Town.Trip("C", "23:00", "D", "23:10");

    private readonly List<Message> messages = [];

    [Fact]
    public void A_broken_bike_blocks_its_stand_and_cannot_be_rented()
    {
        var city = new Town().Stock("A", 0, capacity: 1).Definition with { World = new() { BreakChance = 1 } };
        var day = Replay(city, "none", Town.Trip("B", "11:50", "A", "12:00"), Town.Trip("A", "13:00", "B", "13:10"));

        Assert.Equal(1, day.BikesBroken);
        Assert.Equal(1, day.LostRentals);
        Assert.Equal(24, Metric.HoursEmpty.Of(day));
        Assert.Equal(12, Metric.HoursFull.Of(day));
    }

    [Fact]
    public void Lookahead_fetches_broken_bikes_and_they_come_back_repaired()
    {
        var city = new Town().Stock("B", 6).Stock("C", 6).Definition with
        {
            World = new() { BreakChance = 1, RepairHours = 2 },
        };
        var day = Replay(
            city,
            "lookahead",
            Town.Trip("B", "05:00", "A", "05:10"),
            Town.Trip("C", "05:00", "A", "05:10")
        );

        Assert.Equal(2, day.BrokenCollected);
        var repaired = Assert.Single(StatusesOf("depot"));
        Assert.Equal("17:00 23", $"{Clock(repaired)} {repaired.Bikes}");
        var atStations = city.Stations.Sum(station => StatusesOf(station.Id).LastOrDefault()?.Bikes ?? station.Bikes);
        Assert.Equal(city.Depot.Bikes + city.Stations.Sum(station => station.Bikes), repaired.Bikes + atStations);
    }

    [Theory]
    [InlineData(1100, 1, "08:12 B 4, 08:22 D 6")]
    [InlineData(900, 0, "")]
    public void A_rider_walks_to_a_station_that_is_near_enough(int meters, int walked, string statuses)
    {
        var city = new Town().Stock("A", 0).Definition with
        {
            World = new() { WalkShare = 1, WalkMeters = meters },
        };
        var day = Replay(city, "none", Town.Trip("A", "08:00", "D", "08:10"));

        Assert.Equal(walked, day.Walked);
        Assert.Equal(1 - walked, day.LostRentals);
        Assert.Equal(
            statuses,
            string.Join(
                ", ",
                messages.OfType<StationStatus>().Select(status => $"{Clock(status)} {status.Station} {status.Bikes}")
            )
        );
    }

    [Fact]
    public void A_valet_takes_bikes_at_a_full_station_in_valet_hours_only()
    {
        var city = new Town().Stock("A", 10).Definition with
        {
            Valets = [new Valet("A", Town.Shift("08:00", "10:00"), 3)],
        };
        var day = Replay(city, "none", Town.Trip("B", "08:50", "A", "09:00"), Town.Trip("B", "10:50", "A", "11:00"));

        Assert.Equal(1, day.LostReturns);
        Assert.Equal(22, Metric.HoursFull.Of(day));
        Assert.Equal([3, 2, 0], StatusesOf("A").Select(status => status.FreeStands!.Value));
    }

    [Theory]
    [InlineData("greedy")]
    [InlineData("lookahead")]
    public void A_van_passes_an_empty_station_outside_its_zone(string policy)
    {
        var plain = new Town().Stock("A", 0).Stock("B", 0).Definition;
        var city = plain with
        {
            Stations = [.. plain.Stations.Select(station => station with { Zone = station.Id })],
            Vans = [plain.Vans[0] with { Zone = "b" }],
        };
        Replay(city, policy, LateTrip);

        Assert.Equal(["depot", "B"], messages.OfType<VanEvent>().Select(vanEvent => vanEvent.Place).Distinct());
    }

    [Theory]
    [InlineData(false, "22:00 ShiftStarted")]
    [InlineData(true, "00:00 ShiftStarted, 06:00 ShiftEnded, 22:00 ShiftStarted")]
    public void The_first_morning_of_a_night_shift_is_worked_when_asked_for(bool asked, string expected)
    {
        Replay(
            new Town().Van(from: "22:00", to: "06:00").Definition with
            {
                World = new() { OpenWithNightShifts = asked },
            },
            "none",
            LateTrip
        );

        Assert.Equal(
            expected,
            string.Join(", ", messages.OfType<VanEvent>().Select(vanEvent => $"{Clock(vanEvent)} {vanEvent.Type}"))
        );
    }

    [Fact]
    public void With_random_travel_a_van_is_sometimes_late_and_always_gets_home()
    {
        var forecast = ForecastOf(new Town().Stock("A", 0).Definition with { World = new() { TravelSpread = 0.3 } });
        var days = new ScenarioSet(200, 1, seed => new Scenario(Town.Wednesday, 1, []) { Seed = seed });
        new Evaluation { Record = messages.Add }.Run(
            new Trial("", forecast, PolicyCatalog.Find("greedy").Prepare(forecast), days)
        );
        var events = messages.OfType<VanEvent>().ToList();
        var legs = events
            .Where(vanEvent => vanEvent is { Type: VanEventType.Arrived, Place: "A" })
            .Select(vanEvent => (Moment.Of(vanEvent.At) - Town.At("07:00")) / 300.0)
            .ToList();
        var ends = events.Where(vanEvent => vanEvent is { Type: VanEventType.ShiftEnded, Place: "depot" }).ToList();

        Assert.Equal(1, legs.Average(), 0.07);
        Assert.Equal(0.3, Math.Sqrt(legs.Average(leg => Math.Pow(leg - 1, 2))), 0.07);
        Assert.Equal(200, ends.Count);
        Assert.InRange(ends.Count(vanEvent => Moment.Of(vanEvent.At) > Town.At("15:00")), 60, 120);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_broken_bike_that_van_and_station_both_report_counts_once(bool stationFirst)
    {
        var dispatcher = AtBrokenBikes().Dispatcher;
        Message[] both =
        [
            Status("07:06", broken: 2),
            new VanEvent("v", Town.At("07:06").ToInstant(), "van-1", VanEventType.Moved, "A", new Cargo(5, Broken: 1)),
        ];
        foreach (var message in stationFirst ? both : [both[1], both[0]])
        {
            dispatcher.Apply(message);
            Assert.Equal(2, dispatcher.Stock.Broken(Town.Place("A")));
            Assert.Equal(8, dispatcher.Stock.Stands(Town.Place("A")));
        }

        var plan = dispatcher.Plans[0];
        Assert.Equal(2, plan.Stops[0].Broken);
        Assert.Equal(
            plan.Stops,
            PlanJson.Read("van-1", PlanJson.ToBytes(plan, dispatcher.City), dispatcher.City)!.Stops
        );
    }

    [Fact]
    public void A_driver_who_leaves_broken_bikes_is_not_sent_straight_back()
    {
        var harness = AtBrokenBikes();
        harness.Van("07:06", VanEventType.Finished, "A", 5);

        Assert.All(harness.Dispatcher.Plans[0].Stops, stop => Assert.Equal(0, stop.Broken));
        Assert.Equal(7, harness.Dispatcher.Stock.Stands(Town.Place("A")));
    }

    [Fact]
    public void More_bikes_than_the_van_holds_are_rejected_broken_ones_included()
    {
        var overfull = new VanEvent(
            "v",
            Town.At("07:06").ToInstant(),
            "van-1",
            VanEventType.Moved,
            "A",
            new Cargo(8, Broken: 3)
        );
        var read = MessageJson
            .Read(new Topic(TopicKind.VanEvents, "van-1"), MessageJson.ToBytes(overfull, Town.Calendar.Zone))
            .Message!;

        Assert.Equal(AckStatus.Rejected, AtBrokenBikes().Dispatcher.Apply(read).Status);
    }

    private static DispatcherHarness AtBrokenBikes()
    {
        var harness = new Town().Dispatch("lookahead");
        harness.Dispatcher.Apply(Status("06:00", broken: 3));
        harness.Start().Van("07:05", VanEventType.Arrived, "A", 5);
        Assert.Equal(3, harness.Dispatcher.Plans[0].Stops[0].Broken);
        return harness;
    }

    private static StationStatus Status(string time, int broken) =>
        new(time, Town.At(time).ToInstant(), "A", 4) { Broken = broken };

    private static string Clock(Message message) => $"{message.At.InZone(Town.Calendar.Zone).TimeOfDay:HH:mm}";

    private static Forecast ForecastOf(CityDefinition city) => new Town().Forecast().With(city);

    private IEnumerable<StationStatus> StatusesOf(string station) =>
        messages.OfType<StationStatus>().Where(status => status.Station == station);

    private DayFigures Replay(CityDefinition city, string policy, params Trip[] trips)
    {
        var forecast = ForecastOf(city);
        var trial = new Trial(
            policy,
            forecast,
            PolicyCatalog.Find(policy).Prepare(forecast),
            ScenarioSet.Of(Scenario.Replaying(forecast.City, trips))
        );
        return new Evaluation { Record = messages.Add }
            .Run(trial)
            .Days.Single();
    }
}
