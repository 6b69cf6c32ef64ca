namespace BikeDispatch.Host.Reports;

/// <summary>
/// A table shaded blue above zero and orange below. Cells keep their numbers, so that it reads without colour too.
/// </summary>
/// <param name="DarkestValue">The size that takes the deepest shade. Maps that share it can be compared.</param>
internal sealed record HeatMap(
    string NameHeader,
    string TotalHeader,
    IReadOnlyList<string> Columns,
    double DarkestValue
)
{
    private const int Shades = 5;

    /// <summary>Below 1, so that small values get a visible shade.</summary>
    private const double ShadeExponent = 0.75;

    /// <summary>Smaller values are left blank, as are those that are not a number.</summary>
    private const double SmallestShown = 0.1;

    /// <summary>From here on a value rounds to ten or more, and is shown with no decimal.</summary>
    private const double SmallestWhole = 9.95;

    public Html Render(string title, string note, IEnumerable<HeatRow> rows) =>
        Html.Of(
            $"""
            <div class="wide"><table class="heat"><caption>{title}<small>{note}</small></caption>
            <thead><tr><th>{NameHeader}</th><th class="total">{TotalHeader}</th>
            {Html.HeaderCells(Columns)}</tr></thead><tbody>{rows.Select(Row)}</tbody></table></div>
            """
        );

    // End tags are optional in a table, and a large city has 300,000 cells.
    private Html Row(HeatRow row) =>
        Html.Of($"<tr><th>{row.Name}<td class=total>{row.Total}{row.Values.Select(Cell)}\n");

    private Html Cell(double value)
    {
        var size = Math.Abs(value);
        if (double.IsNaN(value) || size < SmallestShown)
            return Html.Of($"<td>");

        var shade = Math.Clamp(Math.Ceiling(Shades * Math.Pow(size / DarkestValue, ShadeExponent)), 1, Shades);
        var number = size < SmallestWhole ? Html.Of($"{size:0.0}") : Html.Of($"{size:0}");
        return value < 0 ? Html.Of($"<td class=n{shade}>−{number}") : Html.Of($"<td class=p{shade}>{number}");
    }
}
