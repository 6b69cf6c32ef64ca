using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Cli;

/// <summary>Sets a study on sampled days beside a replay of the history in the city's folder.</summary>
internal static class SampledDaysCheck
{
    /// <param name="folder">Null for the bundled city.</param>
    /// <param name="replayOptions">The command's options that name recorded days.</param>
    /// <returns>A study on recorded days comes back as it was.</returns>
    public static Study AddTo(Study study, VariantRunner runner, string? folder, string replayOptions)
    {
        if (runner.Days is not Sampling sampling)
            return study;
        var history = ReadHistory(folder, out var problem);
        var check =
            history.Count == 0
                ? SamplingCheck.WithoutHistory(problem, replayOptions)
                : SamplingCheck.Of(HistoryReplay.Run(runner, sampling, study.Variants, history), replayOptions);
        return study with { SamplingCheck = check };
    }

    /// <summary>The study ran on demand.json, so a damaged history must not cost the user its result.</summary>
    private static List<Trip> ReadHistory(string? folder, out string problem)
    {
        problem = $"The city's folder has no {CityFolder.HistoryName}.";
        try
        {
            // A fit in memory has already warned of the rows that it skipped.
            return CityFolder.Open(folder, NullLogger.Instance).ReadHistory();
        }
        catch (InputException error)
        {
            problem = error.Message;
            return [];
        }
    }
}
