using System.CommandLine;
using System.CommandLine.Parsing;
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

    /// <summary>The name of the first of these options that was given, or null.</summary>
    public string? FirstGiven(CommandResult result) =>
        result.GetResult(trips) is null ? Sampling.FirstGiven(result) : trips.Name;

    /// <summary>Whether the days are sampled, which takes a demand model.</summary>
    public bool Samples(ParseResult parsed) => parsed.GetValue(trips) is null;

    /// <summary>A sentence on the days, for a study's assumptions.</summary>
    public string Describe(ParseResult parsed, Forecast forecast, ScenarioSet scenarios)
    {
        if (parsed.GetValue(trips) is not { } file)
            return AssumptionText.OfSampling(Sampling.Read(parsed), forecast);
        return $"The trips of {Path.GetFileName(file)} are replayed over {StudyText.Count(scenarios.DaysEach, "day")}, "
            + "with stock carried over. Such days are not independent, so intervals are only a guide.";
    }

    public ScenarioSet Read(ParseResult parsed, Forecast forecast, Terminal terminal)
    {
        if (parsed.GetValue(trips) is not { } file)
            return ScenarioSampler.Sample(forecast, Sampling.Read(parsed));
        var recorded = TripFile.Read(file, forecast.City, terminal.Log);
        return ScenarioSet.Of(Scenario.Replaying(forecast.City, recorded));
    }
}
