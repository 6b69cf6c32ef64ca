using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study's grid as heat maps, each shaded from its own lowest cell to its highest.</summary>
internal static class GridSection
{
    private const int Shades = 5;
    private const int MostNarrowColumns = 3;

    private static readonly Metric[] Metrics =
    [
        Metric.HoursEmpty,
        Metric.HoursFull,
        Metric.Hours,
        Metric.Lost,
        Metric.Stops,
    ];

    public static ReportSection Of(VariantGrid grid, Variant chosen)
    {
        var axes = grid.HasTitles ? $"Down: {grid.RowTitle}. Across: {grid.ColumnTitle}. " : "";
        var layout = grid.Columns.Count <= MostNarrowColumns ? "narrow" : "";
        return new ReportSection(
            "At a glance",
            axes + "Darker is more. The outlined cell is the one in the figures above.",
            Html.Div($"grids {layout}", Metrics.Select(metric => Table(grid, chosen, metric)))
        );
    }

    private static Html Table(VariantGrid grid, Variant chosen, Metric metric)
    {
        var tried = grid.Cells.SelectMany(row => row).OfType<Variant>();
        var means = tried.Select(variant => variant.Result[metric].Mean).ToList();
        var least = means.Min();
        var range = means.Max() - least;
        var header = Html.HeaderCells(["", .. grid.Columns]);
        var rows = grid.Rows.Zip(grid.Cells, (name, cells) => Html.Of($"<tr><th>{name}</th>{cells.Select(Cell)}</tr>"));
        return Html.Of(
            $"""
            <figure class="wide"><table class="heat"><caption>{metric.Label}<small>a day</small></caption>
            <thead><tr>{header}</tr></thead><tbody>{rows}</tbody></table></figure>
            """
        );

        Html Cell(Variant? variant)
        {
            if (variant is null)
                return Html.Of($"""<td class="untried"></td>""");
            var mean = variant.Result[metric].Mean;
            var shade = range == 0 ? 1 : Math.Min(Shades, 1 + Math.Floor(Shades * (mean - least) / range));
            var outline = variant.IsSameTrial(chosen) ? " chosen" : "";
            return Html.Of($"""<td class="n{shade}{outline}">{FigureText.Number(mean)}</td>""");
        }
    }
}
