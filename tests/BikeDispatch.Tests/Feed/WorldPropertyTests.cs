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
    public void Bikes_are_conserved(string policy) => ForPlainAndRicherCities(40, random =>
        {
            var world = new World(random.City, random.Scenario, new InProcessLink(NewDispatcher(random, policy)));
            var bikes = random.City.Stations.Sum(station => station.Bikes) + random.City.Depot.Bikes;

            world.Run(() => Assert.Equal(bikes, world.Bikes));
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void No_move_takes_a_stock_or_a_load_out_of_bounds(string policy) => ForRandomCities(40, random =>
        {
            var stock = random.City.Stations.ToDictionary(station => station.Id, station => station.Bikes);
            var dispatcher = NewDispatcher(random, policy);
            var capacity = random.City.Stations.ToDictionary(station => station.Id, station => station.Capacity);
            foreach (var status in Play(random, dispatcher).OfType<StationStatus>())
            {
                Assert.Equal(1, Math.Abs(status.Bikes - stock[status.Station]));
                Assert.InRange(status.Bikes, 0, Math.Max(capacity[status.Station], stock[status.Station] - 1));
                stock[status.Station] = status.Bikes;
            }
            Assert.Equal(stock.Values, random.City.StationPlaces.Select(dispatcher.Stock.Bikes));
            Assert.All(Play(random, NewDispatcher(random, policy)).OfType<VanEvent>(), e =>
                Assert.InRange(e.Cargo.Bikes, 0, random.City.Vans.Single(van => van.Id == e.Van).Capacity)
            );
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Every_van_is_home_on_time_and_never_diverted(string policy) => ForRandomCities(120, random =>
        {
            var events = Play(random, NewDispatcher(random, policy)).OfType<VanEvent>().ToLookup(e => e.Van);
            var end = random.Scenario.StartOfDay(random.Scenario.Days, random.City);
            foreach (var van in random.City.Vans)
            {
                var due = van.DutiesOn(random.Scenario.FirstDay, random.Scenario.Days, Town.Calendar);
                Assert.Equal(
                    due.Where(duty => duty.To < end).Select(duty => (duty.To, "depot")),
                    events[van.Id].Where(e => e.Type == VanEventType.ShiftEnded).Select(e => (Moment.Of(e.At), e.Place))
                );
                Assert.All(
                    events[van.Id].Zip(events[van.Id].Skip(1)).Where(pair => pair.First.Type == VanEventType.Departed),
                    pair =>
                        Assert.Equal((VanEventType.Arrived, pair.First.Place), (pair.Second.Type, pair.Second.Place))
                );
            }
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void Cutting_the_trips_short_changes_nothing_before_the_cut(string policy) => ForRandomCities(15, random =>
        {
            var kept = random.Scenario.Requests[..(random.Scenario.Requests.Length / 2)];
            var cut = random with { Scenario = Scenario.Replaying(random.City, kept) };

            Assert.Equal(Before(random), Before(cut));

            IEnumerable<Message> Before(RandomCity city) =>
                Play(city, NewDispatcher(city, policy))
                    .Where(m => Moment.Of(m.At) < kept[^1].StartedAt)
                    .Select(m => m with { Id = "" });
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_dispatcher_restored_midway_goes_on_exactly_as_the_original(string policy) =>
        ForPlainAndRicherCities(15, random =>
        {
            var original = NewDispatcher(random, policy);
            var messages = Play(random, original);
            var restored = NewDispatcher(random, policy);
            foreach (var part in messages.Chunk(messages.Count / 7))
            {
                restored = NewDispatcher(random, policy, SavedState.FromJson(restored.Save().ToJson()));
                foreach (var message in part)
                    restored.Apply(message);
            }

            Assert.Equal(original.Save().ToJson(), restored.Save().ToJson());
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_figures_are_the_same_on_any_number_of_threads(string policy) => ForPlainAndRicherCities(3, random =>
        {
            Assert.Equal(Days(threads: 1), Days(threads: 4));

            IEnumerable<object> Days(int threads) =>
                new Evaluation { Threads = threads }
                    .Run(
                        new Trial(
                            policy,
                            random.Forecast,
                            PolicyCatalog.Find(policy).Prepare(random.Forecast),
                            ScenarioSampler.Sample(random.Forecast, 8, 5)
                        )
                    )
                    .Days;
        });

    [Fact]
    public void A_routes_running_score_equals_its_score_from_scratch() => ForPlainAndRicherCities(60, random =>
        {
            var checking = LookaheadPolicy.Prepare(random.City, new Tuning { CheckScores = true })();

            Assert.Null(Record.Exception(() => Play(random, new Dispatcher(random.Forecast, checking))));
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void In_a_richer_world_vans_keep_to_their_room_their_zone_and_their_hours(string policy) =>
        ForRicherCities(40, 0, random =>
        {
            var city = random.City;
            var dispatcher = NewDispatcher(random, policy);
            var messages = Play(random, dispatcher);
            var start = random.Scenario.StartOfDay(0, city);
            var end = random.Scenario.StartOfDay(random.Scenario.Days, city);
            foreach (var van in city.Vans)
            {
                var events = messages.OfType<VanEvent>().Where(e => e.Van == van.Id).ToList();
                var due = van.DutiesOn(random.Scenario.FirstDay.PlusDays(-1), random.Scenario.Days + 1, Town.Calendar);
                Assert.All(events, e => Assert.InRange(e.Cargo.Bikes, 0, van.Capacity - e.Cargo.Broken));
                Assert.All(events, e =>
                    Assert.True(
                        e.Place == "depot" || van.Serves(city.Stations.Single(station => station.Id == e.Place))
                    )
                );
                Assert.Equal(
                    due.Where(duty => duty.To > start && duty.To < end).Select(duty => (duty.To, "depot", 0)),
                    events
                        .Where(e => e.Type == VanEventType.ShiftEnded)
                        .Select(e => (Moment.Of(e.At), e.Place, e.Cargo.Broken))
                );
            }
            foreach (
                var last in messages
                    .OfType<StationStatus>()
                    .Where(status => status.Station != "depot")
                    .GroupBy(status => status.Station)
                    .Select(all => all.Last())
            )
            {
                Assert.True(city.TryFindPlace(last.Station, out var place));
                Assert.Equal(
                    (last.Bikes, last.FreeStands, last.Broken),
                    (dispatcher.Stock.Bikes(place), dispatcher.Stock.FreeStands(place), dispatcher.Stock.Broken(place))
                );
            }
        });

    [Theory]
    [MemberData(nameof(Policies))]
    public void With_random_travel_every_van_is_off_duty_between_its_days(string policy) =>
        ForRicherCities(25, 0.3, random =>
        {
            var events = Play(random, NewDispatcher(random, policy)).OfType<VanEvent>().ToLookup(e => e.Van);
            foreach (var van in random.City.Vans)
            {
                var rested =
                    random.City.Calendar.At(random.Scenario.FirstDay.PlusDays(2) + van.Shifts[0].From)
                    - Seconds.PerHour;
                var last = events[van.Id].Last(e => Moment.Of(e.At) < rested);
                Assert.Equal((VanEventType.ShiftEnded, "depot", 0), (last.Type, last.Place, last.Cargo.Broken));
            }
        });

    private static void ForPlainAndRicherCities(int cases, Action<RandomCity> check)
    {
        ForRandomCities(cases, check);
        ForRicherCities(cases, 0.5, check);
    }

    private static void ForRicherCities(int cases, double travelSpread, Action<RandomCity> check)
    {
        var seed = 0UL;
        ForRandomCities(cases, random => check(random.Richer(seed++, travelSpread)));
    }

    // CsCheck's own seed fixes only its first case, so the generator is run here to fix them all.
    private static void ForRandomCities(int cases, Action<RandomCity> check)
    {
        var chance = new PCG(1, 2025);
        for (var i = 0; i < cases; i++)
        {
            var seed = Gen.ULong.Generate(chance, null, out _);
            var failure = Record.Exception(() => check(RandomCity.From(seed)));
            Assert.True(failure is null, $"RandomCity.From({seed}): {failure}");
        }
    }

    private static Dispatcher NewDispatcher(RandomCity random, string policy, SavedState? saved = null) =>
        new(random.Forecast, PolicyCatalog.Find(policy).Prepare(random.Forecast)(), saved);

    private static List<Message> Play(RandomCity random, Dispatcher dispatcher)
    {
        var messages = new List<Message>();
        new World(random.City, random.Scenario, new RecordingLink(new InProcessLink(dispatcher), messages.Add)).Run();
        return messages;
    }
}
