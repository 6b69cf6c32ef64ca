using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The baseline on sampled days, beside a replay of the history.</summary>
internal static class SamplingCheckSection
{
    private const string Title = "Sampled days against the history";

    private static readonly Metric[] Metrics = [Metric.Hours, Metric.Lost, Metric.Stops];

    public static ReportSection Of(SamplingCheck check)
    {
        if (check.Replay is not { } replay)
            return new ReportSection(Title, check.Text);

        var table = ReportPage.Table(
            ["Per day", .. Metrics.Select(metric => metric.Label)],
            [Row("Sampled", replay.Sampled), Row($"Replayed: {SamplingCheck.AlikeDays(replay)}", replay.Alike)]
        );
        return new ReportSection(Title, check.Text, table);
    }

    private static string[] Row(string name, Result result) =>
        [name, .. Metrics.Select(metric => StudyText.WithInterval(result[metric]))];
}
