using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A table of every variant's main figures, and their change from its baseline.</summary>
internal static class VariantsSection
{
    private static readonly string[] Header =
    [
        "",
        "Hours empty",
        "Hours full",
        "Both",
        "Change",
        "Lost requests",
        "Change",
        "Stops",
        "Km",
        "Mean load",
        "Stops a shift",
    ];

    public static ReportSection Of(Study study)
    {
        var lead = study.Variants.Any(variant => variant.Baseline is not null)
            ? "Means per day. Each change is from the baseline, on the same days, ± its 95% confidence interval. "
                + "One within the noise could be chance alone."
            : "Means per day, ± their 95% confidence interval.";
        var rows = study.Variants.Select(variant => Row(variant, isChosen: variant.IsSameTrial(study.After)));
        return new ReportSection("The options compared", lead, Table(Header, rows));
    }

    public static Html Table(IEnumerable<string> header, IEnumerable<Html> rows) =>
        Html.Of(
            $"""<div class="wide"><table class="variants"><thead><tr>{Html.HeaderCells(header)}</tr></thead>"""
                + $"<tbody>{rows}</tbody></table></div>"
        );

    private static Html Row(Variant variant, bool isChosen)
    {
        var rowClass = isChosen ? "chosen" : "";
        return Html.Of(
            $"""
            <tr class="{rowClass}"><th>{variant.Label}</th>
            {Mean(Metric.HoursEmpty)}{Mean(Metric.HoursFull)}{Mean(Metric.Hours)}{Change(variant, Metric.Hours)}
            {Mean(Metric.Lost)}{Change(variant, Metric.Lost)}{Mean(Metric.Stops)}{Mean(Metric.Km)}
            {Mean(Metric.MeanLoad)}{Mean(Metric.StopsPerShift)}</tr>
            """
        );

        Html Mean(Metric metric) =>
            Html.Cell(variant.Result.SampleCount(metric) == 0 ? "–" : FigureText.Number(variant.Result[metric].Mean));
    }

    private static Html Change(Variant variant, Metric metric)
    {
        if (variant.Baseline is not { } baseline)
            return Html.Of($"""<td class="quiet">baseline ({FigureText.Interval(variant.Result, metric)})</td>""");
        var cellClass = ChangeClass(variant.Result, baseline.Result, metric);
        return Html.Of($"""<td class="{cellClass}">{FigureText.Change(variant, baseline, metric)}</td>""");
    }

    private static string ChangeClass(Result result, Result baseline, Metric metric)
    {
        var change = result.Minus(baseline, metric);
        if (change.IsNoise || result.SampleCount(metric) < 2)
            return "quiet";
        return change.Mean < 0 ? "better" : "worse";
    }
}
