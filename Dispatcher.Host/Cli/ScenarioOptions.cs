using System.CommandLine;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that say which riders a simulation meets: recorded trips, or sampled days.</summary>
internal sealed class ScenarioOptions
{
    private readonly Option<string?> trips = new("--trips")
    {
        Description = "Replay these recorded trips.",
        HelpName = "FILE",
    };

    public SamplingOptions Sampling { get; init; } = new();

    public void AddTo(Command command)
    {
        command.Add(trips);
        Sampling.AddTo(command);
        command.Validators.Add(result =>
        {
            if (result.GetResult(trips) is not null && Sampling.FirstGiven(result) is { } other)
                result.AddError($"--trips replays recorded days and {other} is for sampled ones. Give only one.");
        });
    }

    public string? FirstGiven(System.CommandLine.Parsing.CommandResult result) =>
        result.GetResult(trips) is null ? Sampling.FirstGiven(result) : trips.Name;

    /// <summary>Whether the days are sampled, which takes a demand model.</summary>
    public bool Samples(ParseResult parsed) => parsed.GetValue(trips) is null;

    public string Describe(ParseResult parsed, Forecast forecast, ScenarioSet days) =>
        parsed.GetValue(trips) is { } file
            ? $"The trips of {Path.GetFileName(file)} are replayed over {Findings.Count(days.DaysEach, "day")}, with stock carried over. Such days are not independent, so intervals are only a guide."
            : Findings.Sampled(Sampling.Read(parsed), forecast);

    public ScenarioSet Read(ParseResult parsed, Forecast forecast, Terminal terminal) =>
        parsed.GetValue(trips) is { } file
            ? ScenarioSet.Of(Scenario.Replaying(forecast.City, TripFile.Read(file, forecast.City, terminal.Log)))
            : ScenarioSampler.Sample(forecast, Sampling.Read(parsed));
}
