using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Refitting;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Recordings;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.Runtime.Refitting;

/// <summary>One refit: fits a model on the journal's last weeks, and has the city take it if it is better.</summary>
/// <param name="recentWeather">Null unless the operator lets the service fetch the weather.</param>
internal sealed class JournalRefit(
    CitySource source,
    RunningCity running,
    StorageOptions storage,
    ILogger<JournalRefit> log,
    RecentWeather? recentWeather = null
)
{
    /// <summary>Eight weeks to fit on and one to judge. This bounds the memory, and lets old seasons go.</summary>
    public const int DaysRead = 63;

    /// <param name="today">Only the days before it are used.</param>
    public async Task<(RefitOutcome Outcome, string Text)> RunAsync(LocalDate today, CancellationToken cancellation)
    {
        var current = source.Current;
        var first = today.PlusDays(-DaysRead);
        var weather = await ReadWeatherAsync(current.Served, first, today.PlusDays(-1), cancellation);
        // On a thread of its own, so that it takes none from the writer or the web server.
        var result = await Task.Factory.StartNew(
            () => RunTrial(current.Served, first, today, weather, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

        if (result is TrialResult.TooFewDays few)
        {
            return (
                RefitOutcome.TooFewDays,
                $"A new model needs {few.Needed} whole days of counts, and the journal has {few.WholeDays}."
            );
        }

        var judged = (TrialResult.Judged)result;
        if (!judged.IsBetter)
        {
            var caveat = judged.CurrentSawTheDays ? " The one in use was fitted on those days, which favours it." : "";
            return (RefitOutcome.Kept, $"The demand stays as it is. {judged.Comparison}{caveat}");
        }
        return await source.TakeLearntAsync(running, judged.Candidate, current, cancellation)
            ? (RefitOutcome.Taken, $"A new model is in use. {judged.Comparison}")
            : (RefitOutcome.Failed, "A better model was found, but the city did not take it. The log says why.");
    }

    private TrialResult RunTrial(
        ServedCity served,
        LocalDate first,
        LocalDate today,
        IReadOnlyDictionary<LocalDate, Weather>? weather,
        CancellationToken cancellation
    )
    {
        // The day before gives the stations' counts at the first midnight.
        var since = served.City.Calendar.StartOf(first.PlusDays(-1)).ToInstant();
        var counts = Recording.Read(storage.DataFolder, served.City, NullLogger.Instance, cancellation, since);
        var days = new ObservedDemand(counts, before: today, cancellation).Days(weather);
        var model = served.Forecast.Model;
        var leastDays = served.DemandGuessed ? ModelTrial.LeastDaysAgainstGuess : ModelTrial.LeastDaysAgainst(model);
        return new ModelTrial(model, leastDays).Run(counts, days.FindAll(day => day.Date >= first), cancellation);
    }

    /// <summary>If the weather cannot be had tonight, a model that knows it must not give way to one without.</summary>
    private async Task<IReadOnlyDictionary<LocalDate, Weather>?> ReadWeatherAsync(
        ServedCity served,
        LocalDate first,
        LocalDate last,
        CancellationToken cancellation
    )
    {
        try
        {
            return recentWeather is not null
                ? await recentWeather.ReadAsync(served.City, first, last, cancellation)
                : null;
        }
        catch (InputException error) when (!served.Forecast.Model.KnowsWeather)
        {
            log.Warn($"The refit goes on without the weather. {error.Message}");
            return null;
        }
    }
}
