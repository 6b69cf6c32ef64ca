namespace BikeDispatch.Host.Reports;

/// <param name="Total">Shown unshaded after the name, if the map has a <see cref="HeatMap.TotalName"/>.</param>
internal sealed record HeatRow(string Name, IReadOnlyList<double> Values, string Total = "");

/// <summary>A table shaded blue above zero and orange below. Cells keep their numbers, so that it reads without colour too.</summary>
/// <param name="Darkest">The size that takes the deepest shade. Maps that share it can be compared.</param>
internal sealed record HeatMap(string RowName, IReadOnlyList<string> Columns, double Darkest)
{
    private const int Shades = 5;

    public string? TotalName { get; init; }

    /// <summary>Values smaller than this are left blank, as are those that are not a number.</summary>
    public double Faintest { get; init; }

    public Html Render(string title, string note, IEnumerable<HeatRow> rows) =>
        Html.Of(
            $"""
            <div class="wide"><table class="heat"><caption>{title}<small>{note}</small></caption>
            <thead><tr><th>{RowName}</th>{(
                TotalName is null ? Html.Empty : Html.Of($"<th class=\"total\">{TotalName}</th>")
            )}
            {Columns.Select(name => Html.Of($"<th>{name}</th>"))}</tr></thead><tbody>{rows.Select(
                Row
            )}</tbody></table></div>
            """
        );

    // End tags are optional in a table, and a large city has 300,000 cells.
    private Html Row(HeatRow row) =>
        Html.Of(
            $"<tr><th>{row.Name}{(TotalName is null ? Html.Empty : Html.Of($"<td class=total>{row.Total}"))}{row.Values.Select(Cell)}\n"
        );

    private Html Cell(double value)
    {
        var size = Math.Abs(value);
        if (double.IsNaN(value) || size < Faintest)
            return Html.Of($"<td>");
        var shade = size == 0 ? 0 : Math.Clamp(Math.Ceiling(Shades * Math.Pow(size / Darkest, 0.75)), 1, Shades);
        var number = size < 9.95 ? Html.Of($"{size:0.0}") : Html.Of($"{size:0}");
        return Html.Of($"<td class={(value < 0 ? "n" : "p")}{shade}>{(value < 0 ? "−" : "")}{number}");
    }
}
