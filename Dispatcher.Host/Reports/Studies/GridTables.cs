using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study's grid as heat maps, each shaded from its own best cell to its worst.</summary>
internal static class GridTables
{
    private const int Shades = 5;

    public static Section Of(Grid grid, Variant chosen) =>
        new(
            "At a glance",
            (grid.RowTitle.Length > 0 ? $"Down: {grid.RowTitle}. Across: {grid.ColumnTitle}. " : "")
                + "Darker is worse. The outlined cell is the one in the figures above.",
            Html.Of(
                $"""
                <div class="grids {(grid.Columns.Count <= 3 ? "narrow" : "")}">{(
                    (Metric[])[Metric.HoursEmpty, Metric.HoursFull, Metric.Hours, Metric.Lost]
                ).Select(metric => Table(grid, chosen, metric))}</div>
                """
            )
        );

    private static Html Table(Grid grid, Variant chosen, Metric metric)
    {
        var means = grid
            .Cells.SelectMany(row => row)
            .OfType<Variant>()
            .Select(cell => cell.Result[metric].Mean)
            .ToList();
        var least = means.Min();
        var span = means.Max() - means.Min();
        var rows = grid.Cells.Select(
            (row, index) => Html.Of($"<tr><th>{grid.Rows[index]}</th>{row.Select(Cell)}</tr>")
        );
        return Html.Of(
            $"""
            <figure class="wide"><table class="heat"><caption>{metric.Label}<small>a day</small></caption>
            <thead><tr><th></th>{grid.Columns.Select(name =>
                Html.Of($"<th>{name}</th>")
            )}</tr></thead><tbody>{rows}</tbody></table></figure>
            """
        );

        Html Cell(Variant? cell)
        {
            if (cell is null)
                return Html.Of($"<td class=\"untried\"></td>");
            var mean = cell.Result[metric].Mean;
            var shade = span == 0 ? 1 : Math.Min(Shades, 1 + Math.Floor(Shades * (mean - least) / span));
            return Html.Of(
                $"<td class=\"n{shade}{(ReferenceEquals(cell.Result, chosen.Result) ? " chosen" : "")}\">{Wording.Number(mean)}</td>"
            );
        }
    }
}
