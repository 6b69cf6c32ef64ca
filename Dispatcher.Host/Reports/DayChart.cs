namespace BikeDispatch.Host.Reports;

/// <summary>
/// Lines over the hours of a day, each perhaps in a band, on an axis that starts at zero. They differ by their dashes
/// as well as by colour.
/// </summary>
internal sealed class DayChart
{
    private const double Height = 230;
    private const double LeftMargin = 48;
    private const double RightMargin = 20;
    private const double TopMargin = 10;
    private const double BottomMargin = 24;
    private const double HoursPerDay = 24;

    private static readonly int[] LabelledHours = [0, 6, 12, 18, 24];
    private static readonly Pen[] Pens =
    [
        new(Svg.Blue, Dashes: "none"),
        new(Svg.Orange, Dashes: "6 3"),
        new("#1d8560", Dashes: "2 3"),
        new("#8a4fb0", Dashes: "10 3 2 3"),
        new(Svg.Grey, Dashes: "12 4"),
    ];

    private readonly double width;
    private readonly Axis values;

    /// <param name="width">In pixels at its natural size: 1,120 fills the page.</param>
    /// <param name="allLines">Every line that will be drawn, so that charts side by side share a scale.</param>
    public DayChart(double width, IEnumerable<ChartLine> allLines)
    {
        this.width = width;
        var highest = allLines.SelectMany(line => line.Points).Max(point => point.Value + point.Spread);
        values = new Axis(highest);
    }

    public Html Render(string title, string unit, IReadOnlyList<ChartLine> lines)
    {
        var grid = values.Ticks.Select(GridLine);
        var hours = LabelledHours.Select(hour => Svg.CentredText(X(hour), Height - Svg.LabelGap, $"{hour:00}:00"));
        var drawnLines = lines.Select((line, index) => Draw(line, PenOf(index)));
        var legend = lines.Select((line, index) => LegendEntry(line, PenOf(index)));
        var image = Svg.Image(width, Height, $"{title}, {unit}", Html.Of($"{grid}{hours}{drawnLines}"));
        return Html.Of(
            $"""
            <figure><figcaption>{title}<small>{unit}</small></figcaption>
            {image}{Html.Div("legend", legend)}</figure>
            """
        );
    }

    private static Pen PenOf(int line) => Pens[line % Pens.Length];

    private static Html LegendEntry(ChartLine line, Pen pen) =>
        Html.Of($"""<span><svg viewBox="0 0 28 8"><path d="M0,4H24" {pen.Attributes}/></svg>{line.Name}</span> """);

    private Html GridLine(double value) =>
        Svg.GridLine(LeftMargin, width - RightMargin, Y(value), Html.Of($"{value:#,0.###}"));

    private Html Draw(ChartLine line, Pen pen)
    {
        var upperEdge = line.Points.Select(point => Coordinates(point.Hour, point.Value + point.Spread));
        var lowerEdge = line.Points.Select(point => Coordinates(point.Hour, point.Value - point.Spread));
        var middle = line.Points.Select(point => Coordinates(point.Hour, point.Value));
        return Html.Of(
            $"""
            <polygon points="{upperEdge}{lowerEdge.Reverse()}" fill="{pen.Colour}" opacity=".15"/>
            <polyline points="{middle}" {pen.Attributes}/>
            """
        );
    }

    private Html Coordinates(double hour, double value) => Html.Of($"{X(hour)},{Y(value)} ");

    private double X(double hour) => LeftMargin + hour / HoursPerDay * (width - LeftMargin - RightMargin);

    private double Y(double value) =>
        Height - BottomMargin - values.ShareOf(value) * (Height - TopMargin - BottomMargin);

    private sealed record Pen(string Colour, string Dashes)
    {
        public Html Attributes =>
            Html.Of(
                $"""
                fill="none" stroke="{Colour}" stroke-dasharray="{Dashes}" stroke-width="2" stroke-linejoin="round"
                """
            );
    }
}
