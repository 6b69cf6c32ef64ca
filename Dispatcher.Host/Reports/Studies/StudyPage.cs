using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study as a page: the finding, then the evidence, then what it rests on.</summary>
internal static class StudyPage
{
    private const int ListedRows = 15;

    public static string Render(Study study)
    {
        Variant[] compared = ReferenceEquals(study.Before.Result, study.After.Result)
            ? [study.Before]
            : [study.Before, study.After];
        // A roster's label lists all its shifts, which is too long for a legend.
        if (study.Roster is not null && compared is [var present, var proposed])
            compared = [present, proposed with { Result = proposed.Result with { Name = "Proposed" } }];
        var headlines = study.Variants.Any(variant => variant.Result[Metric.Km].Mean > 0)
            ? (Metric[])[Metric.Hours, Metric.LostRentals, Metric.LostReturns, Metric.Km]
            : [Metric.Hours, Metric.LostRentals, Metric.LostReturns];
        Section?[] sections =
        [
            study.Roster is { } vans ? RosterTimeline.Of(study.Before.City.Vans, vans) : null,
            study.Grid is { } grid ? GridTables.Of(grid, study.After) : null,
            Variants(study),
            StudyCharts.Losses(compared),
            StudyCharts.Loads(study.Name == "van-capacity" ? study.Variants : compared),
            WorstStations.Of(compared),
            .. study.Listings.Select(Listed),
            new(
                "Assumptions",
                "These figures come from a simulation, which rests on the following.",
                Html.List(study.Assumptions)
            ),
        ];
        // A made-up city is flagged whichever of the compared cities it is.
        var city = study
            .Variants.Select(variant => variant.City)
            .FirstOrDefault(city => city.Definition.Synthetic, study.Before.City);
        return ReportPage.Render(
            city,
            study.Question,
            study.Finding,
            [.. headlines.Select(metric => Headline(compared, metric))],
            sections.OfType<Section>(),
            $"Per day: {string.Join(" → ", compared.Select(variant => variant.Label))}"
        );
    }

    private static KeyFigure Headline(Variant[] compared, Metric metric) =>
        new(string.Join(" → ", compared.Select(variant => Wording.Number(variant.Result[metric].Mean))), metric.Label)
        {
            Note = compared is [var before, var after]
                ? Wording.Change(after, before, metric)
                : Wording.Interval(compared[0].Result, metric),
        };

    private static Section Variants(Study study)
    {
        var baselines = study.Variants.Select(variant => variant.Baseline?.Label).OfType<string>().Distinct().ToList();
        var lead =
            baselines.Count == 0
                ? "Means per day, ± their 95% confidence interval."
                : "Means per day. Each change is from the baseline, on the same days, ± its 95% confidence interval. One within the noise could be chance alone.";
        string[] header =
        [
            "",
            "Hours empty",
            "Hours full",
            "Both",
            "Change",
            "Lost requests",
            "Change",
            "Km",
            "Mean load",
        ];
        var rows = study.Variants.Select(variant =>
            Html.Of(
                $"""
                <tr class="{(
                    ReferenceEquals(variant.Result, study.After.Result) ? "chosen" : ""
                )}"><th>{variant.Label}</th>
                {Mean(variant, Metric.HoursEmpty)}{Mean(variant, Metric.HoursFull)}{Mean(variant, Metric.Hours)}{Change(
                    variant,
                    Metric.Hours
                )}
                {Mean(variant, Metric.Lost)}{Change(variant, Metric.Lost)}{Mean(variant, Metric.Km)}{Mean(
                    variant,
                    Metric.MeanLoad
                )}</tr>
                """
            )
        );
        return new(
            "The options compared",
            lead,
            Html.Of(
                $"""
                <div class="wide"><table class="variants"><thead><tr>{header.Select(name =>
                    Html.Of($"<th>{name}</th>")
                )}</tr></thead><tbody>{rows}</tbody></table></div>
                """
            )
        );

        static Html Mean(Variant variant, Metric metric) =>
            Html.Of(
                $"<td>{(Wording.Samples(variant.Result, metric) == 0 ? "–" : Wording.Number(variant.Result[metric].Mean))}</td>"
            );

        static Html Change(Variant variant, Metric metric)
        {
            if (variant.Baseline is not { } baseline)
                return Html.Of($"<td class=\"quiet\">baseline ({Wording.Interval(variant.Result, metric)})</td>");
            var change = variant.Result.Minus(baseline.Result, metric);
            var tone =
                change.IsNoise || Wording.Samples(variant.Result, metric) < 2 ? "quiet"
                : change.Mean < 0 ? "better"
                : "worse";
            return Html.Of($"<td class=\"{tone}\">{Wording.Change(variant, baseline, metric)}</td>");
        }
    }

    private static Section Listed(Listing listing)
    {
        // The name leads, since the first cell heads its row.
        var order = Enumerable
            .Range(0, listing.Columns.Count)
            .OrderBy(column => listing.Columns[column].Key != "name")
            .ToList();
        Html Table(IEnumerable<IReadOnlyList<object>> rows) =>
            ReportPage.Table(
                order.Select(column => listing.Columns[column].Label),
                rows.Select(row => order.Select(column => $"{row[column]}").ToArray())
            );

        var rest = listing.Rows.Count - ListedRows;
        return new(
            listing.Title,
            rest > 0
                ? $"The {ListedRows} largest changes, of {listing.Rows.Count} stations."
                : "The largest changes come first.",
            Table(listing.Rows.Take(ListedRows)),
            rest > 0 ? Html.Folded($"Show the other {rest}", Table(listing.Rows.Skip(ListedRows))) : Html.Empty
        );
    }
}
