using System.CommandLine;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage.Recordings;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that replay a day from a service's journal.</summary>
internal sealed class RecordedDayOptions
{
    private readonly Option<string?> journal = new("--journal")
    {
        Description = "Replay a day's riders from this data folder.",
        HelpName = "DIR",
    };
    private readonly Option<LocalDate?> date = CommonOptions.Date("--date", "The day of --journal to replay.");

    public void AddTo(Command command, ScenarioOptions others)
    {
        command.Add(journal);
        command.Add(date);
        command.Validators.Add(result =>
        {
            var hasJournal = result.GetResult(journal) is not null;
            var hasDate = result.GetResult(date) is not null;
            if (hasJournal != hasDate)
                result.AddError("--journal and --date go together. Give both.");
            else if (hasJournal && others.FirstGiven(result) is { } other)
                result.AddError($"--journal replays a recorded day, so {other} does not apply. Give only one.");
        });
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(journal) is not null;

    /// <summary>Two sentences on the day, for a study's assumptions.</summary>
    public string Describe(ParseResult parsed) =>
        $"The rentals and returns recorded on {parsed.GetValue(date):uuuu-MM-dd} are replayed "
        + "from that day's opening stock. "
        + "Riders who were turned away left no record, which favours what was done on the day.";

    /// <returns>The forecast for the city with that day's opening stock, and the day.</returns>
    public (Forecast Forecast, ScenarioSet Scenarios) Read(
        ParseResult parsed,
        Forecast forecast,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var city = forecast.City;
        var day = parsed.GetValue(date)!.Value;
        var recording = Recording.Read(parsed.GetValue(journal)!, city, terminal.Log, cancellation);
        var start = city.Calendar.StartOf(day);
        var end = city.Calendar.StartOf(day.PlusDays(1));
        var requests = recording.Requests(new TimeRange(start, end)).ToList();
        if (requests.Count == 0)
        {
            throw new InputException(
                $"--date: the journal has no rental or return on {day:uuuu-MM-dd}. {Hint(recording)}"
            );
        }
        if (!recording.IsWhole(day))
            terminal.Log.Warn($"--date: the service saw only part of {day:uuuu-MM-dd}, so the rest has no riders.");

        var cityThatMorning = city.Definition with { Stations = [.. recording.StationsAt(start)] };
        return (forecast.With(cityThatMorning), ScenarioSet.Of(Scenario.Replaying(city, requests)));
    }

    private static string Hint(CountHistory recording) =>
        recording.Days.Count == 0
            ? "Let the service run with a feed first."
            : $"Choose a day from {recording.Days.First():uuuu-MM-dd} to {recording.Days.Last():uuuu-MM-dd}.";
}
