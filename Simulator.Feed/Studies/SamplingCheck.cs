using BikeDispatch.Feed.Figures;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies;

/// <summary>How far a study's sampled days are from real ones.</summary>
/// <param name="Text">That in words, or why it is not known.</param>
/// <param name="Replay">Null if it is not known.</param>
internal sealed record SamplingCheck(string Text, HistoryReplay? Replay)
{
    /// <summary>Sampled hours are near if they differ from the replay's by no more than this share.</summary>
    private const double NearShare = 0.2;

    /// <param name="reason">A sentence on why there is no history.</param>
    public static SamplingCheck WithoutHistory(string reason, string replayOptions) =>
        new(
            "These days are sampled, and there is no history to replay, so how far they are from real days is "
                + $"not known. {reason} To see real days, give {replayOptions}.",
            Replay: null
        );

    /// <param name="replayOptions">The command's options that name recorded days.</param>
    public static SamplingCheck Of(HistoryReplay replay, string replayOptions)
    {
        var sampled = replay.Sampled[Metric.Hours].Mean;
        var real = replay.Alike[Metric.Hours].Mean;
        var advice =
            Math.Abs(sampled - real) > NearShare * real
                ? $" Before you rely on the size of a gain, check it on recorded days: give {replayOptions}."
                : "";
        return new SamplingCheck(
            $"On these sampled days, the city as it is has {sampled:#,0.0} station-hours and "
                + $"{replay.Sampled[Metric.Lost].Mean:#,0.0} lost requests a day. "
                + $"A replay of the history ({DateText.Of(replay.Dates)}) gives {Replayed(replay)}. "
                + $"So the sampled hours are {Distance(sampled, real)}.{advice}",
            replay
        );
    }

    /// <summary>Such as "39 working days".</summary>
    public static string AlikeDays(HistoryReplay replay) =>
        StudyText.Count(
            replay.Alike.Days.Count(),
            replay.AlikeKind switch
            {
                null => "comparable day",
                DayKind.Working => "working day",
                var kind => $"{kind}",
            }
        );

    private static string Replayed(HistoryReplay replay)
    {
        if (replay.Alike.Days.Count() == replay.Dates.Length)
            return Figures(replay.Replayed);
        return $"{Figures(replay.Alike)} on its {AlikeDays(replay)} ({Figures(replay.Replayed)} on all its days)";

        static string Figures(Result result) =>
            $"{result[Metric.Hours].Mean:#,0.0} and {result[Metric.Lost].Mean:#,0.0}";
    }

    private static string Distance(double sampled, double real)
    {
        var difference = Math.Abs(sampled - real);
        if (Math.Round(difference, 1) == 0)
            return "the same as the replay's";
        var side = sampled > real ? "above" : "below";
        var share = real > 0 ? $" ({100 * difference / real:#,0}%)" : "";
        return $"{difference:#,0.0}{share} {side} the replay's";
    }
}
