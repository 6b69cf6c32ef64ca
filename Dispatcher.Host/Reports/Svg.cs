namespace BikeDispatch.Host.Reports;

/// <summary>The parts that the charts share. Positions are in pixels.</summary>
internal static class Svg
{
    public const string Blue = "#1f62a8";
    public const string Orange = "#d2620f";
    public const string Grey = "#525d6b";
    public const string GridColour = "#e4e8ed";

    /// <summary>Text is placed by its baseline. This much lower, its middle is at the given height.</summary>
    public const double TextMiddle = 4;

    /// <summary>Between a label and what it labels.</summary>
    public const double LabelGap = 6;

    /// <param name="description">For a screen reader.</param>
    public static Html Image(double width, double height, string description, Html content) =>
        Html.Of($"""<svg viewBox="0 0 {width} {height}" role="img" aria-label="{description}">{content}</svg>""");

    /// <summary>A line across the chart, with its label to the left.</summary>
    public static Html GridLine(double left, double right, double y, Html label) =>
        Html.Of(
            $"""<path d="M{left},{y}H{right}" stroke="{GridColour}"/>"""
                + $"""<text x="{left - LabelGap}" y="{y + TextMiddle}" text-anchor="end">{label}</text>"""
        );

    public static Html CentredText(double x, double y, string text) =>
        Html.Of($"""<text x="{x}" y="{y}" text-anchor="middle">{text}</text>""");
}
