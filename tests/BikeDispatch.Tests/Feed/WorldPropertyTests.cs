using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Policies.Lookahead;
using BikeDispatch.Time;
using CsCheck;

namespace BikeDispatch.Tests.Feed;

public class WorldPropertyTests
{
    public static TheoryData<string> Policies =>
        [.. PolicyCatalog.All.Select(policy => policy.Name).Where(name => name != "none")];

    [Theory]
    [MemberData(nameof(Policies))]
    public void Bikes_are_conserved(string policy) => ForPlainAndRicherCities(cases: 40, sample =>
        {
            var world = new World(sample.City, sample.Scenario, new InProcessLink(NewDispatcher(sample, policy)));
            var bikes = sample.City.Stations.Sum(station => station.Bikes) + sample.City.Depot.Bikes;

            world.Run(() => Assert.Equal(bikes, world.Bikes));
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void No_move_takes_a_stock_or_a_load_out_of_bounds(string policy) => ForRandomCities(cases: 40, sample =>
        {
            var stock = sample.City.Stations.ToDictionary(station => station.Id, station => station.Bikes);
            var dispatcher = NewDispatcher(sample, policy);
            var capacity = sample.City.Stations.ToDictionary(station => station.Id, station => station.Capacity);
            foreach (var status in Play(sample, dispatcher).OfType<StationStatus>())
            {
                Assert.Equal(1, Math.Abs(status.Bikes - stock[status.Station]));
                Assert.InRange(status.Bikes, 0, Math.Max(capacity[status.Station], stock[status.Station] - 1));
                stock[status.Station] = status.Bikes;
            }
            Assert.Equal(stock.Values, sample.City.StationPlaces.Select(dispatcher.Stock.Bikes));
            Assert.All(Play(sample, NewDispatcher(sample, policy)).OfType<VanEvent>(), vanEvent =>
                Assert.InRange(vanEvent.Cargo.Bikes, 0, sample.City.Vans.Single(van => van.Id == vanEvent.Van).Capacity)
            );
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_van_is_home_on_time_and_never_diverted(string policy) => ForRandomCities(cases: 120, sample =>
        {
            var events = Play(sample, NewDispatcher(sample, policy))
                .OfType<VanEvent>()
                .ToLookup(vanEvent => vanEvent.Van);
            var end = sample.Scenario.StartOfDay(sample.Scenario.Days, sample.City);
            foreach (var van in sample.City.Vans)
            {
                var due = van.DutiesOn(sample.Scenario.FirstDay, sample.Scenario.Days, Town.Calendar);
                Assert.Equal(
                    due.Where(duty => duty.To < end).Select(duty => (duty.To, "depot")),
                    events[van.Id]
                        .Where(vanEvent => vanEvent.Type == VanEventType.ShiftEnded)
                        .Select(vanEvent => (Moment.Of(vanEvent.At), vanEvent.Place))
                );
                foreach (var (first, next) in events[van.Id].Zip(events[van.Id].Skip(1)))
                {
                    if (first.Type == VanEventType.Departed)
                        Assert.Equal((VanEventType.Arrived, first.Place), (next.Type, next.Place));
                }
            }
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Cutting_the_trips_short_changes_nothing_before_the_cut(string policy) =>
        ForRandomCities(cases: 15, sample =>
        {
            var kept = sample.Scenario.Requests[..(sample.Scenario.Requests.Length / 2)];
            var cut = sample with { Scenario = Scenario.Replaying(sample.City, kept) };

            Assert.Equal(Before(sample), Before(cut));

            IEnumerable<Message> Before(RandomCity city) =>
                Play(city, NewDispatcher(city, policy))
                    .Where(message => Moment.Of(message.At) < kept[^1].StartedAt)
                    .Select(message => message with { Id = "" });
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_dispatcher_restored_midway_goes_on_exactly_as_the_original(string policy) =>
        ForPlainAndRicherCities(cases: 15, sample =>
        {
            var original = NewDispatcher(sample, policy);
            var messages = Play(sample, original);
            var restored = NewDispatcher(sample, policy);
            foreach (var part in messages.Chunk(messages.Count / 7))
            {
                restored = NewDispatcher(sample, policy, SavedState.FromJson(restored.Save().ToJson()));
                foreach (var message in part)
                    restored.Apply(message);
            }

            Assert.Equal(original.Save().ToJson(), restored.Save().ToJson());
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_figures_are_the_same_on_any_number_of_threads(string policy) =>
        ForPlainAndRicherCities(cases: 3, sample =>
        {
            Assert.Equal(Days(threads: 1), Days(threads: 4));

            IEnumerable<object> Days(int threads)
            {
                var scenarios = ScenarioSampler.Sample(sample.Forecast, 8, seed: 5);
                var trial = new Trial(
                    policy,
                    sample.Forecast,
                    PolicyCatalog.Find(policy).Prepare(sample.Forecast),
                    scenarios
                );
                return new Evaluation { Threads = threads }
                    .Run(trial)
                    .Days;
            }
        });

    [Fact]
    public void A_routes_running_score_equals_its_score_from_scratch() => ForPlainAndRicherCities(cases: 60, sample =>
        {
            var checking = new Tuning { CheckScores = true };
            var rule = new ServiceRule("Pairs", new RuleScope.Nearest(1), Town.Shift("08:00", "20:00"), 600, 5);
            var withRule = sample.Forecast.With(sample.City.Definition with { ServiceRules = [rule] });
            var plainPolicy = LookaheadPolicy.Prepare(sample.City, checking)();
            var scarcePolicy = LookaheadPolicy.Prepare(withRule.City, checking with { EasyPressure = 0.001f })();

            Assert.Null(Record.Exception(() => Play(sample, new Dispatcher(sample.Forecast, plainPolicy))));
            Assert.Null(Record.Exception(() => Play(sample, new Dispatcher(withRule, scarcePolicy))));
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void In_a_richer_world_vans_keep_to_their_room_their_zone_and_their_hours(string policy) =>
        ForRicherCities(cases: 40, travelSpread: 0, sample =>
        {
            var city = sample.City;
            var dispatcher = NewDispatcher(sample, policy);
            var messages = Play(sample, dispatcher);
            var start = sample.Scenario.StartOfDay(0, city);
            var end = sample.Scenario.StartOfDay(sample.Scenario.Days, city);
            foreach (var van in city.Vans)
            {
                var events = messages.OfType<VanEvent>().Where(vanEvent => vanEvent.Van == van.Id).ToList();
                var due = van.DutiesOn(sample.Scenario.FirstDay.PlusDays(-1), sample.Scenario.Days + 1, Town.Calendar);
                Assert.All(events, vanEvent =>
                    Assert.InRange(vanEvent.Cargo.Bikes, 0, van.Capacity - vanEvent.Cargo.Broken)
                );
                Assert.All(events, vanEvent =>
                    Assert.True(
                        vanEvent.Place == "depot"
                            || van.Serves(city.Stations.Single(station => station.Id == vanEvent.Place))
                    )
                );
                Assert.Equal(
                    due.Where(duty => duty.To > start && duty.To < end).Select(duty => (duty.To, "depot", 0)),
                    events
                        .Where(vanEvent => vanEvent.Type == VanEventType.ShiftEnded)
                        .Select(vanEvent => (Moment.Of(vanEvent.At), vanEvent.Place, vanEvent.Cargo.Broken))
                );
            }
            var byStation = messages
                .OfType<StationStatus>()
                .Where(status => status.Station != "depot")
                .GroupBy(status => status.Station);
            foreach (var last in byStation.Select(statuses => statuses.Last()))
            {
                Assert.True(city.TryFindPlace(last.Station, out var place));
                Assert.Equal(last.Bikes, dispatcher.Stock.Bikes(place));
                Assert.Equal(last.FreeStands, dispatcher.Stock.FreeStands(place));
                Assert.Equal(last.Broken, dispatcher.Stock.Broken(place));
            }
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void With_random_travel_every_van_is_off_duty_between_its_days(string policy) =>
        ForRicherCities(cases: 25, travelSpread: 0.3, sample =>
        {
            var events = Play(sample, NewDispatcher(sample, policy))
                .OfType<VanEvent>()
                .ToLookup(vanEvent => vanEvent.Van);
            foreach (var van in sample.City.Vans)
            {
                var rested =
                    sample.City.Calendar.At(sample.Scenario.FirstDay.PlusDays(2) + van.Shifts[0].From)
                    - Seconds.PerHour;
                var last = events[van.Id].Last(vanEvent => Moment.Of(vanEvent.At) < rested);
                Assert.Equal(VanEventType.ShiftEnded, last.Type);
                Assert.Equal("depot", last.Place);
                Assert.Equal(0, last.Cargo.Broken);
            }
        });

    private static void ForPlainAndRicherCities(int cases, Action<RandomCity> check)
    {
        ForRandomCities(cases, check);
        ForRicherCities(cases, travelSpread: 0.5, check);
    }

    private static void ForRicherCities(int cases, double travelSpread, Action<RandomCity> check)
    {
        var seed = 0UL;
        ForRandomCities(cases, sample =>
        {
            check(sample.Richer(seed, travelSpread));
            seed++;
        });
    }

    // CsCheck's own seed fixes only its first case, so the generator is run here to fix them all.
    private static void ForRandomCities(int cases, Action<RandomCity> check)
    {
        var chance = new PCG(1, 2025);
        for (var tried = 0; tried < cases; tried++)
        {
            var seed = Gen.ULong.Generate(chance, null, out _);
            var failure = Record.Exception(() => check(RandomCity.From(seed)));
            Assert.True(failure is null, $"RandomCity.From({seed}): {failure}");
        }
    }

    private static Dispatcher NewDispatcher(RandomCity sample, string policy, SavedState? saved = null) =>
        new(sample.Forecast, PolicyCatalog.Find(policy).Prepare(sample.Forecast)(), saved);

    private static List<Message> Play(RandomCity sample, Dispatcher dispatcher)
    {
        var messages = new List<Message>();
        new World(sample.City, sample.Scenario, new RecordingLink(new InProcessLink(dispatcher), messages.Add)).Run();
        return messages;
    }
}
