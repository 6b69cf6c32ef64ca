using NodaTime;

namespace BikeDispatch.Host.Reports;

/// <param name="Values">One for each date.</param>
internal sealed record DailySeries(string Name, IReadOnlyList<double> Values);

/// <summary>A group of bars for each date, on an axis that starts at zero.</summary>
internal static class DailyBars
{
    private const double Width = 1120;
    private const double Height = 260;
    private const double LeftMargin = 48;
    private const double TopMargin = 10;
    private const double BottomMargin = 24;
    private const double FilledShare = 0.75;
    private const int MostLabels = 14;

    private static readonly string[] Colours = ["#9aa3af", Svg.Blue, "#6cc0a0"];

    public static Html Render(string title, IReadOnlyList<LocalDate> dates, IReadOnlyList<DailySeries> series)
    {
        var axis = new Axis(series.Max(one => one.Values.Max()));
        var dayWidth = (Width - LeftMargin) / dates.Count;
        var barWidth = dayWidth * FilledShare / series.Count;
        var daysPerLabel = (int)Math.Ceiling((double)dates.Count / MostLabels);

        var grid = axis.Ticks.Select(tick => Svg.GridLine(LeftMargin, Width, Y(tick), Html.Of($"{tick:#,0.###}")));
        var bars = series.SelectMany((one, index) => one.Values.Select((value, day) => Bar(index, day, value)));
        var labels = dates.Index().Where(date => date.Index % daysPerLabel == 0).Select(Label);
        var image = Svg.Image(Width, Height, $"{title}, for each day", Html.Of($"{grid}{bars}{labels}"));
        var legend = Html.Div("legend", series.Select(LegendEntry));
        return Html.Of($"<figure><figcaption>{title}</figcaption>{image}{legend}</figure>");

        double Y(double value) => Height - BottomMargin - axis.ShareOf(value) * (Height - TopMargin - BottomMargin);

        Html Label((int Index, LocalDate Item) date) =>
            Svg.CentredText(
                LeftMargin + (date.Index + 0.5) * dayWidth,
                Height - Svg.LabelGap,
                $"{date.Item:ddd d MMM}"
            );

        Html Bar(int index, int day, double value)
        {
            var x = LeftMargin + (day + (1 - FilledShare) / 2) * dayWidth + index * barWidth;
            var date = $"{dates[day]:d MMM}";
            return Html.Of(
                $"""<rect x="{x}" y="{Y(value)}" width="{barWidth:0.##}" height="{Y(0) - Y(value)}" """
                    + $"""fill="{ColourOf(index)}"><title>{series[index].Name}, {date}: {value}</title></rect>"""
            );
        }
    }

    private static string ColourOf(int series) => Colours[series % Colours.Length];

    private static Html LegendEntry(DailySeries series, int index) =>
        Html.Of(
            $"""<span><svg viewBox="0 0 28 10"><rect width="22" height="10" fill="{ColourOf(index)}"/></svg>"""
                + $"{series.Name}</span> "
        );
}
