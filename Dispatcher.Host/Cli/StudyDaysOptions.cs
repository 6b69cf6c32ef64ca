using System.CommandLine;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Periods;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Host.Cli;

/// <summary>The days that a study runs on, and the forecast that goes with them.</summary>
/// <param name="Notes">Sentences for the assumptions.</param>
internal sealed record StudyDays(Forecast Forecast, ISimulatedDays Days, IReadOnlyList<string> Notes);

/// <summary>The options that say which days a study runs on: sampled ones, or recorded ones.</summary>
internal sealed class StudyDaysOptions(Sampling? defaultSampling)
{
    public const string ForRecordedDays = "--trips, --stock-history or --journal";

    private const string Caveats =
        "Recorded days hold only the riders who were served, so a change gets no credit for those who were turned "
        + "away. Stock carries over, so the days are not independent and intervals are only a guide.";

    private readonly SamplingOptions sampling = new(defaultSampling);
    private readonly RecordedPeriodOptions recorded = new();

    public void AddTo(Command command)
    {
        sampling.AddTo(command);
        command.Add(sampling.Weather);
        recorded.AddTo(command);
        command.Validators.Add(result =>
        {
            if (recorded.FirstGiven(result) is { } given && sampling.FirstGivenBesidesWarmUp(result) is { } other)
                result.AddError($"{given} is for recorded days and {other} is for sampled ones. Give only one.");
        });
    }

    public StudyDays Read(ParseResult parsed, CityFolder folder, Terminal terminal, CancellationToken cancellation)
    {
        if (recorded.IsGiven(parsed))
            return Of(recorded.Read(parsed, folder, terminal, cancellation), sampling.GivenWarmUpDays(parsed) ?? 0);
        var forecast = folder.ReadForecast(needed: true, parsed.GetValue(sampling.Weather), terminal.Log);
        return new StudyDays(forecast, sampling.Read(parsed), Notes: []);
    }

    private static StudyDays Of(RecordedPeriod whole, int warmUpDays)
    {
        var period = whole.LongestStretch();
        var stretch = period.Stretches[0];
        if (warmUpDays >= stretch.Dates.Length)
        {
            throw new InputException(
                $"--warm-up-days {warmUpDays} leaves none of the recorded days ({DateText.Of(stretch.Dates)}). "
                    + "Give a shorter warm-up, or more days with --from and --to."
            );
        }

        List<string> notes = [.. PeriodText.Of(period), Caveats];
        if (whole.Stretches.Count > 1)
        {
            var leftOut = StudyText.Count(whole.Dates.Count() - stretch.Dates.Length, "other day");
            notes.Add($"The record has gaps. The study uses its longest run of whole days, and leaves out {leftOut}.");
        }
        return new StudyDays(
            stretch.Forecast,
            new RecordedDays(stretch.Scenario with { WarmUpDays = warmUpDays }),
            notes
        );
    }
}
