using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Policies.Lookahead;

namespace BikeDispatch.Tests.Core.Policies;

/// <summary>A synthetic city with one short shift a day, fitted on four weeks and replayed on the next three.</summary>
public class ScarceFleetQualityTests
{
    private const int HistoryDays = 28;

    private static readonly ServiceRule Pairs = new(
        "Pairs",
        new RuleScope.Nearest(1),
        Town.Shift("08:00", "20:00"),
        GraceSeconds: 3600,
        FinePerHour: 50
    );

    [Fact]
    public void Lookahead_gains_from_knowing_that_vans_are_scarce_and_from_knowing_the_rules()
    {
        var van = new Van("van-1", Capacity: 20, [Town.Shift("09:00", "13:00")]);
        var definition = new SyntheticCity { Stations = 170 }.Build(_ => false);
        var city = new City(definition with { Vans = [van], ServiceRules = [Pairs] });
        var trips = new SyntheticTrips(Seed: 1).Between(city, Town.Wednesday, days: HistoryDays + 21).ToList();
        var cut = city.Calendar.StartOf(Town.Wednesday.PlusDays(HistoryDays));
        var forecast = new Forecast(city, PooledFit.Fit(city, trips.Where(trip => trip.StartedAt < cut)));
        var replay = ScenarioSet.Of(Scenario.Replaying(city, trips.Where(trip => trip.StartedAt >= cut)));

        var unaware = Run(new Tuning { MostScarcity = 1, FineShare = 0 });
        var scarce = Run(new Tuning { FineShare = 0 });
        var ruled = Run(new Tuning());

        // Measured: 0.93 and 0.82.
        Assert.InRange(scarce[Metric.Hours].Mean / unaware[Metric.Hours].Mean, 0, 0.98);
        Assert.InRange(ruled[Metric.Fines].Mean / scarce[Metric.Fines].Mean, 0, 0.95);

        Result Run(Tuning tuning) =>
            new Evaluation().Run(new Trial("lookahead", forecast, LookaheadPolicy.Prepare(city, tuning), replay));
    }
}
