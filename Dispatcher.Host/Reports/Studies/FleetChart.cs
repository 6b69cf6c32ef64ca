using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>One figure of every fleet, against its van-hours.</summary>
internal sealed class FleetChart(FleetComparison fleets, Func<TriedFleet, Estimate> figureOf)
{
    private const double Width = 360;
    private const double Height = 240;
    private const double Left = 58;
    private const double Right = Width - 16;
    private const double Top = 22;
    private const double Bottom = Height - 40;
    private const double LineHeight = 17;
    private const double MarkRadius = 4;
    private const double RingRadius = 9;

    private readonly Axis vanHours = new(fleets.All.Max(fleet => fleet.VanHours));
    private readonly Axis values = new(fleets.All.Select(figureOf).Max(figure => figure.Mean + figure.Ci95));

    public Html Render(string title, TriedFleet? ringed = null)
    {
        TriedFleet[] fromToday = [fleets.Today, fleets.TodayAndOneMore];
        Html[] parts =
        [
            .. values.Ticks.Select(tick => Svg.GridLine(Left, Right, Y(tick), Html.Of($"{tick:#,0.###}"))),
            .. vanHours.Ticks.Select(tick => Svg.CentredText(X(tick), Bottom + LineHeight, $"{tick:0.##}")),
            Svg.CentredText((Left + Right) / 2, Bottom + 2 * LineHeight, "van-hours a day"),
            Line(fleets.Series, Svg.Blue),
            Line(fromToday, Svg.Orange),
            .. fleets.Series.Select(Dot),
            .. fromToday.Select(Square),
            ringed is null ? Html.Empty : Ring(ringed),
            TodayLabel(),
        ];
        var image = Svg.Image(Width, Height, $"{title} against van-hours", Html.Join(parts));
        return Html.Of($"<figure><figcaption>{title}<small>a day</small></figcaption>{image}</figure>");
    }

    private Html Line(IReadOnlyList<TriedFleet> joined, string colour)
    {
        var points = joined.Select(fleet => Html.Of($"{X(fleet)},{Y(fleet)} "));
        return Html.Of(
            $"""
            <polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>
            <path d="{joined.Select(Interval)}" stroke="{colour}"/>
            """
        );
    }

    private Html Interval(TriedFleet fleet)
    {
        var (mean, ci95) = figureOf(fleet);
        return Html.Of($"M{X(fleet)},{Y(mean - ci95)}V{Y(mean + ci95)}");
    }

    private Html Dot(TriedFleet fleet) =>
        Html.Of(
            $"""<circle cx="{X(fleet)}" cy="{Y(fleet)}" r="{MarkRadius}" fill="{Svg.Blue}">{Tip(fleet)}</circle>"""
        );

    private Html Square(TriedFleet fleet) =>
        Html.Of(
            $"""
            <rect x="{X(fleet) - MarkRadius}" y="{Y(fleet) - MarkRadius}" width="{2 * MarkRadius}"
            height="{2 * MarkRadius}" fill="{Svg.Orange}">{Tip(fleet)}</rect>
            """
        );

    private Html Ring(TriedFleet fleet) =>
        Html.Of($"""<circle cx="{X(fleet)}" cy="{Y(fleet)}" r="{RingRadius}" fill="none" stroke="{Svg.Grey}"/>""");

    private Html TodayLabel()
    {
        var y = Y(fleets.Today) - RingRadius - Svg.TextMiddle;
        return Html.Of($"""<text class="rank" x="{X(fleets.Today)}" y="{y}" text-anchor="middle">Today</text>""");
    }

    private Html Tip(TriedFleet fleet) =>
        Html.Of($"<title>{fleet.Label}: {StudyText.WithInterval(figureOf(fleet))}</title>");

    private double X(TriedFleet fleet) => X(fleet.VanHours);

    private double Y(TriedFleet fleet) => Y(figureOf(fleet).Mean);

    private double X(double hours) => Left + vanHours.ShareOf(hours) * (Right - Left);

    private double Y(double value) => Bottom - values.ShareOf(value) * (Bottom - Top);
}
