namespace BikeDispatch.Host.Reports;

/// <param name="Spread">How far the line's band reaches above and below this point.</param>
internal readonly record struct ChartPoint(double X, double Y, double Spread = 0);

internal sealed record ChartLine(string Name, IReadOnlyList<ChartPoint> Points);

/// <summary>Lines, each perhaps in a band, over an axis that starts at zero. They differ by dash as well as by colour.</summary>
/// <param name="Ticks">The labels of the horizontal axis, which runs from the first to the last.</param>
internal sealed record LineChart(IReadOnlyList<(double X, string Label)> Ticks)
{
    private const double Height = 230;
    private const double Left = 48;
    private const double Right = 20;
    private const double Top = 10;
    private const double Bottom = 24;

    private static readonly (string Colour, string Dashes)[] Pens =
    [
        ("#1f62a8", "none"),
        ("#d2620f", "6 3"),
        ("#1d8560", "2 3"),
        ("#8a4fb0", "10 3 2 3"),
        ("#525d6b", "12 4"),
    ];

    private static readonly double[] RoundSteps = [1, 2, 2.5, 5, 10];

    /// <summary>Hours of the day.</summary>
    public static LineChart OfDay { get; } =
        new([.. Enumerable.Range(0, 5).Select(tick => (tick * 6.0, $"{tick * 6:00}:00"))]);

    /// <summary>In pixels when shown at its natural size: 1,120 fills the page.</summary>
    public double Width { get; init; } = 1120;

    /// <summary>The vertical axis reaches at least this, so that charts side by side can share a scale.</summary>
    public double Reach { get; init; }

    public Html Render(string title, string unit, params ChartLine[] lines)
    {
        var highest = lines.SelectMany(line => line.Points).Select(point => point.Y + point.Spread).Append(Reach).Max();
        var rough = highest > 0 ? highest / 5 : 1;
        var step = RoundSteps
            .Select(round => round * Math.Pow(10, Math.Floor(Math.Log10(rough))))
            .FirstOrDefault(round => round >= rough, rough);
        var steps = Math.Max(1, (int)Math.Ceiling(highest / step));

        double X(double x) =>
            Left + (x - Ticks[0].X) / Math.Max(Ticks[^1].X - Ticks[0].X, double.Epsilon) * (Width - Left - Right);
        double Y(double y) => Height - Bottom - Math.Max(0, y) / (steps * step) * (Height - Top - Bottom);
        IEnumerable<Html> Edge(IEnumerable<ChartPoint> points, int side) =>
            points.Select(point => Html.Of($"{X(point.X)},{Y(point.Y + side * point.Spread)} "));

        var grid = Enumerable
            .Range(0, steps + 1)
            .Select(line => line * step)
            .Select(y =>
                Html.Of(
                    $"""
                    <path d="M{Left},{Y(y)}H{Width - Right}" stroke="#e4e8ed"/><text x="{Left - 6}" y="{Y(y)
                        + 4}" text-anchor="end">{y:#,0.###}</text>
                    """
                )
            );
        var ticks = Ticks.Select(tick =>
            Html.Of($"""<text x="{X(tick.X)}" y="{Height - 6}" text-anchor="middle">{tick.Label}</text>""")
        );
        var drawn = lines.Select(
            (line, pen) =>
                Html.Of(
                    $"""
                    <polygon points="{Edge(line.Points, 1)}{Edge(line.Points.Reverse(), -1)}" fill="{Pens[
                        pen % Pens.Length
                    ].Colour}" opacity=".15"/>
                    <polyline points="{Edge(line.Points, 0)}" {Stroke(pen)}/>
                    """
                )
        );
        var legend = lines.Select(
            (line, pen) =>
                Html.Of($"""<span><svg viewBox="0 0 28 8"><path d="M0,4H24" {Stroke(pen)}/></svg>{line.Name}</span> """)
        );
        return Html.Of(
            $"""
            <figure><figcaption>{title}<small>{unit}</small></figcaption>
            <svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{title}, {unit}">{grid}{ticks}{drawn}</svg><div class="legend">{legend}</div></figure>
            """
        );
    }

    private static Html Stroke(int pen) =>
        Html.Of(
            $"""
            fill="none" stroke="{Pens[pen % Pens.Length].Colour}" stroke-dasharray="{Pens[
                pen % Pens.Length
            ].Dashes}" stroke-width="2" stroke-linejoin="round"
            """
        );
}
