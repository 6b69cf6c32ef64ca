using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Dispatching;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Time;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Policies;

/// <summary>A shift of 07:00 to 15:00, with a break of 30 minutes between 10:00 and 13:00.</summary>
public class BreakTests
{
    private static readonly BreakRule Rule = new(Minutes: 30, Town.Time("10:00"), Town.Time("13:00"));

    public static TheoryData<string> Policies => ["greedy", "shortage", "lookahead"];

    [Theory]
    [MemberData(nameof(Policies))]
    public void An_idle_van_takes_its_break_as_the_window_opens_and_is_left_alone_through_it(string policy)
    {
        var town = Dispatch(new Town().Rentals("B", "11:00", "12:00", 1), policy).Start();
        town.Clock("09:45");
        Assert.Equal("10:00 to 10:30", BreakOf(town));

        town.Status("10:05", "B", 0);
        town.Clock("10:05");
        Assert.Equal(("", "10:00 to 10:30"), (town.Places(), BreakOf(town)));

        // The driver tapped nothing, and has had the break all the same.
        town.Clock("10:30");
        Assert.Contains("B", town.Places());
        Assert.Equal("none", BreakOf(town));
    }

    [Fact]
    public void A_planned_break_that_the_driver_reports_late_is_not_doubled()
    {
        var town = Dispatch(new Town(), "greedy").Start();
        town.Clock("10:00");

        town.Van("10:20", BreakStarted, "depot", 5);
        Assert.Equal("10:00 to 10:30", BreakOf(town));
        town.Van("10:30", BreakEnded, "depot", 5);

        Assert.Equal("none", BreakOf(town));
    }

    [Fact]
    public void A_driver_who_ends_the_break_early_gets_work_and_not_the_break_again()
    {
        var town = Dispatch(new Town(), "greedy").Start();
        town.Van("10:00", BreakStarted, "depot", 5);
        town.Status("10:02", "B", 0);

        town.Van("10:05", BreakEnded, "depot", 5);

        Assert.Equal("none", BreakOf(town));
        Assert.Contains("B", town.Places());
    }

    [Fact]
    public void A_busy_van_is_stopped_before_the_window_closes()
    {
        var town = Dispatch(new Town().Stock("D", 0), "greedy").Start("12:15");

        Assert.Equal(("", "12:15 to 12:45"), (town.Places(), BreakOf(town)));
    }

    [Fact]
    public void Lookahead_works_through_a_rush_and_rests_when_it_is_over()
    {
        var rush = new Town()
            .Stock("A", 0)
            .Stock("B", 10)
            .Rentals("A", "10:00", "11:30", 30)
            .Returns("B", "10:00", "11:30", 30);
        var town = Dispatch(rush, "lookahead").Start("10:00");

        Assert.InRange(town.Dispatcher.Plans[0].Break?.AfterStops ?? 99, 2, 99);
    }

    [Theory]
    [InlineData("08:30", "none")]
    [InlineData("08:20", "10:00 to 10:30")]
    public void A_break_before_the_window_counts_only_if_it_was_whole(string endedAt, string planned)
    {
        var town = Dispatch(new Town(), "greedy").Start();
        town.Van("08:00", BreakStarted, "depot", 5);
        Assert.Equal("08:00 to 08:30", BreakOf(town));
        town.Van(endedAt, BreakEnded, "depot", 5);

        town.Clock("10:00");

        Assert.Equal(planned, BreakOf(town));
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void In_a_busy_simulated_city_every_driver_gets_one_whole_break_in_the_window(string policy)
    {
        var plain = new SyntheticCity { Stations = 40, Vans = 1 }.Build(isHoliday: _ => false);
        var city = new City(
            plain with
            {
                Vans = [new Van("van-1", 14, [Town.Shift("07:00", "15:00") with { Break = Rule }])],
            }
        );
        var trips = new SyntheticTrips(Seed: 1).Between(city, Town.Wednesday, days: 7).ToList();
        var forecast = new Forecast(city, PooledFit.Fit(city, trips));
        var events = new List<Message>();

        var trial = new Trial(
            policy,
            forecast,
            PolicyCatalog.Find(policy).Prepare(forecast),
            ScenarioSet.Of(Scenario.Replaying(city, trips))
        );
        new Evaluation { Record = events.Add }.Run(trial);

        var breaks = events
            .OfType<VanEvent>()
            .Where(tap => tap.Type is BreakStarted or BreakEnded)
            .Select(tap => Moment.Of(tap.At))
            .Chunk(2)
            .ToList();
        Assert.Equal(7, breaks.Select(times => city.Calendar.DateOf(times[0])).Distinct().Count());
        Assert.Equal(7, breaks.Count);
        Assert.All(breaks, times =>
        {
            Assert.Equal(30 * Seconds.PerMinute, times[1] - times[0]);
            Assert.InRange(city.Calendar.LocalTimeOf(times[0]).TimeOfDay, Rule.From, Town.Time("12:30"));
        });
    }

    private static DispatcherHarness Dispatch(Town town, string policy)
    {
        var van = new Van("van-1", 10, [Town.Shift("07:00", "15:00") with { Break = Rule }]);
        var forecast = town.Forecast().With(town.Definition with { Vans = [van] });
        return new DispatcherHarness(new Dispatcher(forecast, PolicyCatalog.Find(policy).Prepare(forecast)()));
    }

    private static string BreakOf(DispatcherHarness town) =>
        town.Dispatcher.Plans[0].Break is { } rest
            ? $"{Town.Calendar.LocalTimeOf(rest.From):HH:mm} to {Town.Calendar.LocalTimeOf(rest.To):HH:mm}"
            : "none";
}
