using System.CommandLine;
using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Policies;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Cli;

/// <summary>The option that simulates with the times and the feed's lag that a service has learnt.</summary>
internal sealed class LearntOption
{
    private readonly Option<string?> learnt = new("--learnt")
    {
        Description = "Use the driving, parking and handling times that the service with this data folder has learnt.",
        HelpName = "DATA",
    };

    public void AddTo(Command command) => command.Add(learnt);

    /// <param name="forecasts">The cities, with the street already turned on where it is wanted.</param>
    /// <returns>Each city with what was learnt, and what that was. Without the option, nothing changes.</returns>
    public (Forecast[] Forecasts, AppliedLearning[] Applied) ApplyTo(Forecast[] forecasts, ParseResult parsed)
    {
        if (parsed.GetValue(learnt) is not { } folder)
            return (forecasts, Applied: []);

        // One state for all cities, so that those being compared learn from the same stops.
        var state = Recover(folder, forecasts[0]);
        var applied = Array.ConvertAll(forecasts, forecast => LearningFor(forecast, state, folder));
        var changed = forecasts.Zip(applied, (forecast, learning) =>
            forecast.With(learning.ApplyTo(forecast.City.Definition))
        );
        return ([.. changed], applied);
    }

    private SavedState Recover(string folder, Forecast forecast)
    {
        using var reader = JournalReader.Open(learnt.Name, folder);
        try
        {
            return reader.AtOneMoment(journal => Recovery.Recover(journal, forecast, TimeProvider.System.GetMoment()));
        }
        catch (Exception error) when (error is SqliteException or JsonException)
        {
            throw JournalReader.Unreadable(learnt.Name, folder, error);
        }
    }

    /// <summary>The state holds the stops' own times. The pace is fitted to them anew, against this city's.</summary>
    private AppliedLearning LearningFor(Forecast forecast, SavedState state, string folder)
    {
        var city = forecast.City.Definition;
        var learning = AppliedLearning.Of(new Dispatcher(forecast, new NonePolicy(), state).Learnt, city);
        if (!learning.IsEmpty)
            return learning;
        throw new InputException(
            $"{learnt.Name}: the service of {folder} has learnt no times for {city.Name} yet. "
                + $"It has timed {StudyText.Count(learning.StopsTimed, "stop")} at this city's stations, "
                + $"and needs {PaceLearner.FewestStops}. "
                + "Let the vans work for a shift, and check that --city is the service's city."
        );
    }
}
