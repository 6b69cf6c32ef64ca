using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Feed;

/// <summary>Guards what a driver would notice, on a synthetic city under each kind of street.</summary>
public class StreetTests
{
    private const int Days = 10;

    private static readonly Dictionary<string, StreetSettings?> Streets = new()
    {
        ["plain"] = null,
        ["late and taps"] = new StreetSettings
        {
            PollSeconds = 60,
            LagSeconds = 120,
            TapsOnly = true,
        },
        ["realistic"] = StreetSettings.Realistic,
        ["worst"] = StreetSettings.Realistic with
        {
            LagSeconds = 300,
            Undated = true,
            LateTapShare = 0.2,
            ForgetShare = 0.1,
        },
    };

    public static TheoryData<string> StreetNames => [.. Streets.Keys];

    [Theory]
    [MemberData(nameof(StreetNames))]
    public void Few_stops_are_useless_or_repeats_and_few_shifts_are_late(string street)
    {
        var days = Run(Streets[street], "lookahead", out _).Days;

        double stops = days.Sum(day => day.StationStops);
        Assert.InRange(stops / days.Sum(day => day.Shifts), 15, 60);
        Assert.InRange(days.Sum(day => day.UselessStops) / stops, 0, 0.03);
        Assert.InRange(days.Sum(day => day.RepeatStops) / stops, 0, 0.01);
        Assert.InRange((double)days.Sum(day => day.LateShifts) / days.Sum(day => day.ShiftsEnded), 0, 0.1);
    }

    [Fact]
    public void The_figures_do_count_useless_stops_and_repeats()
    {
        var days = Run(StreetSettings.Realistic, "shortage", out _).Days;

        Assert.InRange(days.Sum(day => day.UselessStops), 1, int.MaxValue);
        Assert.InRange(days.Sum(day => day.RepeatStops), 1, int.MaxValue);
    }

    [Fact]
    public void The_dispatcher_learns_the_streets_times_and_its_lag_without_being_told()
    {
        Run(Streets["worst"], "lookahead", out var dispatcher);

        var (pace, _, lag, _) = dispatcher.Learnt;
        var assumed = dispatcher.City.Handling;
        Assert.InRange(pace.DrivingFactor, 1.1, 1.45);
        Assert.InRange((double)pace.Handling.ParkingSeconds / assumed.ParkingSeconds, 1.7, 2.3);
        Assert.Equal(1.5 * assumed.SecondsPerBike, pace.Handling.SecondsPerBike, tolerance: 1);
        Assert.InRange(lag!.Value, 240, 300);
    }

    [Fact]
    public void The_plain_world_teaches_the_dispatcher_nothing_new()
    {
        Run(street: null, "lookahead", out var dispatcher);

        Assert.Equal(Pace.Of(dispatcher.City.Definition), dispatcher.Learnt.Pace);
        Assert.Null(dispatcher.Learnt.FeedLagSeconds);
    }

    private static RunFigures Run(StreetSettings? street, string policy, out Dispatcher dispatcher)
    {
        var definition = new SyntheticCity { Stations = 50, Vans = 3 }.Build(isHoliday: _ => false);
        var city = new City(definition with { World = new WorldSettings { Street = street } });
        var history = new SyntheticTrips(Seed: 1).Between(city, Town.Wednesday, 14 + Days).ToList();
        var start = city.Calendar.StartOf(Town.Wednesday.PlusDays(14));
        var forecast = new Forecast(city, PooledFit.Fit(city, history.Where(trip => trip.StartedAt < start)));
        dispatcher = new Dispatcher(forecast, PolicyCatalog.Find(policy).Prepare(forecast)());
        var world = new World(
            city,
            Scenario.Replaying(city, history.Where(trip => trip.StartedAt >= start)),
            new InProcessLink(dispatcher)
        );
        var bikes = world.Bikes;
        return world.Run(dayDone: () => Assert.Equal(bikes, world.Bikes));
    }
}
