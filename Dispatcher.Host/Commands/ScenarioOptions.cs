using System.CommandLine;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.Files;

namespace BikeDispatch.Host.Commands;

/// <summary>The options that say which riders a simulation meets: recorded trips, or sampled days.</summary>
internal sealed class ScenarioOptions
{
    private const int DefaultScenarios = 100;

    private readonly Option<string?> trips = new("--trips") { Description = "Replay these recorded trips.", HelpName = "FILE" };
    private readonly Option<int?> scenarios = CommonOptions.Whole("--scenarios", $"Sample this many days from the demand. {DefaultScenarios} by default.", 1, 100_000);
    private readonly Option<long> seed = CommonOptions.Seed();

    public void AddTo(Command command)
    {
        command.Add(trips);
        command.Add(scenarios);
        command.Add(seed);
        command.Validators.Add(result =>
        {
            if (result.GetResult(trips) is not null && result.GetResult(scenarios) is not null)
                result.AddError("--trips replays recorded days and --scenarios samples them. Give only one.");
        });
    }

    /// <summary>Whether the days are sampled, which takes a demand model.</summary>
    public bool Samples(ParseResult parsed) => parsed.GetValue(trips) is null;

    public ScenarioSet Read(ParseResult parsed, Forecast forecast, Terminal terminal) => parsed.GetValue(trips) is { } file
        ? ScenarioSet.Of(Scenario.Replaying(forecast.City, TripFile.Read(file, forecast.City, terminal.Warn)))
        : ScenarioSampler.Sample(forecast, parsed.GetValue(scenarios) ?? DefaultScenarios, parsed.GetValue(seed));
}
