using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Demand.Refitting;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>Stops <c>fit --journal</c> from replacing a city's model with a tiny or a worse one.</summary>
/// <param name="fit">The chosen method.</param>
internal sealed class JournalFitCheck(
    string directory,
    Func<ObservedDemand, List<RecordedDay>, DemandModel> fit,
    ILogger log
)
{
    private const string Advice = "Nothing is written. Fit again after some days, or add --force.";

    /// <returns>The trial that the new model passed, if there was one.</returns>
    /// <exception cref="InputException">The city's model should stay.</exception>
    public TrialResult.Judged? Require(CountHistory counts, List<RecordedDay> days, CancellationToken cancellation)
    {
        if (ReadCurrent() is not { } current)
            return null;

        var trial = new ModelTrial(current, ModelTrial.LeastDaysAgainst(current)) { Fit = fit };
        var result = trial.Run(counts, days, cancellation);
        if (result is TrialResult.TooFewDays few)
        {
            if (KnowsAsMuch(days, few.WholeDays, current.FittedOn))
                return null;
            throw new InputException(
                $"--journal: it has {few.WholeDays} whole day(s), and it takes {few.Needed} "
                    + $"to replace the model in {directory}. {Advice}"
            );
        }

        var judged = (TrialResult.Judged)result;
        if (!judged.IsWorse)
            return judged;
        // No fair trial is possible, but the new model has all the days of the old one.
        if (judged.CurrentSawTheDays && RecordedDay.SpanOf(days)!.Contains(current.FittedOn!))
            return null;
        var caveat = judged.CurrentSawTheDays ? " That model was fitted on those days too, which favours it." : "";
        throw new InputException(
            $"--journal: the model in {directory} forecasts better than a new one. {judged.Comparison}{caveat} {Advice}"
        );
    }

    /// <summary>It has as many days, or is the old model's own journal, whose span may hold gaps.</summary>
    private static bool KnowsAsMuch(List<RecordedDay> days, int wholeDays, DateInterval? fittedOn) =>
        fittedOn is not null
        && (wholeDays >= fittedOn.Length || (days[0].Date == fittedOn.Start && days[^1].Date >= fittedOn.End));

    private DemandModel? ReadCurrent()
    {
        try
        {
            return CityFolder.Open(directory, NullLogger.Instance).ReadDemand();
        }
        catch (InputException error)
        {
            log.Warn($"The old model cannot be read, so the new one is not compared with it. {error.Message}");
            return null;
        }
    }
}
