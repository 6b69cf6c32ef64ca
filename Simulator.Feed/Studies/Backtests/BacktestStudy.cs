using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies.Periods;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>Replays a recorded period with the dispatcher in charge of the vans.</summary>
/// <param name="period">It must have counts.</param>
/// <param name="runTrials">Runs a batch of trials, under a title for the progress bar.</param>
internal sealed class BacktestStudy(
    RecordedPeriod period,
    PolicyChoice policy,
    Func<string, IReadOnlyList<Trial>, IReadOnlyList<Result>> runTrials
)
{
    private const string Question = "What would BikeDispatch have done?";

    public Backtest Run(CancellationToken cancellation)
    {
        var real = new RealDays(period, cancellation);
        var recorded = new Variant(real.City, new Result("What happened", [real.Figures]));
        var sameEffort = SameEffort.Find(real, vans => Simulate("Same effort", vans));
        List<Variant> variants = [recorded, Cell(sameEffort, "same")];
        if (real.City.Vans.Any(van => van.Shifts.Count > 0))
            variants.Add(Cell(Simulate("The city's roster", real.City.Vans), "roster"));

        var study = new Study(Backtest.Name, Question, Finding: "", variants, Before: recorded, After: variants[1]);
        var backtest = new Backtest(study, [.. period.Dates])
        {
            RealStops = Simulate("The real stops, simulated", [], WithRealStops),
            NoVans = Simulate("No vans", []),
            StopsAreInferred = !real.HasReportedStops,
        };
        var text = new BacktestText(backtest, period, real);
        return backtest with
        {
            Study = study with { Finding = text.Finding(), Assumptions = [.. text.Assumptions(policy.Name)] },
            Caveats = [.. text.Caveats()],
        };

        Scenario WithRealStops(RecordedStretch stretch) =>
            RealStopsScenario.Of(stretch.Scenario, period.Record.TimeOf(stretch.Dates), real);

        Variant Cell(Variant variant, string effort) =>
            variant with
            {
                Baseline = recorded,
                Settings = [("effort", effort), ("vanHours", Math.Round(Backtest.VanHoursOf(variant), digits: 1))],
            };
    }

    private Variant Simulate(string label, IReadOnlyList<Van> vans, Func<RecordedStretch, Scenario>? riders = null)
    {
        var trials = period.Stretches.Select(TrialOf).ToList();
        var city = trials[0].Forecast.City;
        var runs = runTrials(label, trials).SelectMany(result => result.Runs).ToList();
        var whole = RunFigures.Sum(city, runs);
        return new Variant(city, new Result(label, [whole]));

        Trial TrialOf(RecordedStretch stretch)
        {
            // The counts do not show the depot, and its bikes would make the fleet larger than the real one.
            var cityThen = stretch.Forecast.City.Definition;
            var forecast = stretch.Forecast.With(
                cityThen with
                {
                    Vans = vans,
                    Depot = cityThen.Depot with { Bikes = 0 },
                }
            );
            var factory = vans.Count == 0 ? () => new NonePolicy() : policy.Prepare(forecast);
            return new Trial(label, forecast, factory, ScenarioSet.Of(riders?.Invoke(stretch) ?? stretch.Scenario));
        }
    }
}
