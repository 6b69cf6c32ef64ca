using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using NodaTime;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The present and the proposed shifts, as bars over the hours of a day.</summary>
internal static class RosterSection
{
    private const double Width = 1120;
    private const double LeftMargin = 240;
    private const double TopMargin = 22;
    private const double HourWidth = 35.5;
    private const double RowHeight = 28;
    private const double BarHeight = 23;
    private const double BarPadding = 8;
    private const double HourLabelY = 12;
    private const double GridTop = 18;

    /// <summary>From the top of a row down to the baseline of its text.</summary>
    private const double TextDrop = 16;

    /// <summary>A shorter bar has no room for its times, which then stand to its left.</summary>
    private const double LeastHoursForText = 2.5;

    private const int LongestLabel = 36;
    private const string PresentColour = "#66717f";

    private static readonly int[] LabelledHours = [0, 3, 6, 9, 12, 15, 18, 21, 24];

    public static ReportSection Of(IReadOnlyList<Van> present, IReadOnlyList<Van> proposed) =>
        new(
            "The roster",
            "Each bar is a shift. One that runs past midnight goes on at the left.",
            Chart("Now", present, PresentColour),
            Chart("Proposed", proposed, Svg.Blue),
            Html.Folded(
                "Show it as JSON, to replace the vans in city.json",
                Html.Of($"<pre>\"vans\": {CityWriter.Vans(proposed)}</pre>")
            )
        );

    private static Html Chart(string title, IReadOnlyList<Van> vans, string colour)
    {
        var rows = new List<Html>();
        foreach (var van in vans)
        {
            foreach (var shifts in van.Shifts.GroupBy(shift => shift.Days))
                rows.Add(Row($"{van.Id}, {NameOf(shifts.Key)}", shifts, TopMargin + rows.Count * RowHeight, colour));
        }
        if (rows.Count == 0)
            return Html.Paragraph($"{title}: no shifts.");

        var height = TopMargin + rows.Count * RowHeight;
        var hourLines = LabelledHours.Select(hour => HourLine(hour, height));
        var image = Svg.Image(Width, height, $"{title}: shifts", Html.Of($"{hourLines}{rows}"));
        return Html.Of($"<figure><figcaption>{title}</figcaption>{image}</figure>");
    }

    private static Html HourLine(int hour, double bottom)
    {
        var label = Svg.CentredText(X(hour), HourLabelY, $"{hour:00}:00");
        return Html.Of($"""<path d="M{X(hour)},{GridTop}V{bottom}" stroke="{Svg.GridColour}"/>{label}""");
    }

    private static Html Row(string label, IEnumerable<Shift> shifts, double top, string colour)
    {
        var shortLabel = label.Length > LongestLabel ? $"{label[..LongestLabel]}…" : label;
        return Html.Of(
            $"""
            <text y="{top + TextDrop}"><title>{label}</title>{shortLabel}</text>
            {shifts.Select(shift => Bars(shift, top, colour))}
            """
        );
    }

    /// <summary>One bar, or two for a shift across midnight.</summary>
    private static Html Bars(Shift shift, double top, string colour)
    {
        var start = HourOf(shift.From);
        var end = HourOf(shift.To);
        Bar[] bars = end > start ? [new(start, end)] : [new(start, ToHour: 24), new(FromHour: 0, end)];
        var drawn = bars.Select(bar =>
            Html.Of(
                $"""<rect x="{X(bar.FromHour)}" y="{top}" width="{bar.Hours * HourWidth}" height="{BarHeight}" """
                    + $"""rx="4" fill="{colour}"/>"""
            )
        );
        return Html.Of($"{drawn}{TimesLabel(shift, bars.MaxBy(bar => bar.Hours), top + TextDrop)}");
    }

    private static Html TimesLabel(Shift shift, Bar bar, double y)
    {
        var times = StudyText.Times(shift);
        var left = X(bar.FromHour);
        return bar.Hours >= LeastHoursForText
            ? Html.Of($"""<text class="on-bar" x="{left + BarPadding}" y="{y}" text-anchor="start">{times}</text>""")
            : Html.Of($"""<text class="" x="{left - Svg.LabelGap}" y="{y}" text-anchor="end">{times}</text>""");
    }

    private static double X(double hour) => LeftMargin + hour * HourWidth;

    private static double HourOf(LocalTime time) => time.Hour + time.Minute / 60.0;

    private static string NameOf(ShiftDays days) =>
        days == ShiftDays.Every ? "every day" : $"{days}".Replace("Weekdays", "Mon–Fri", StringComparison.Ordinal);

    private readonly record struct Bar(double FromHour, double ToHour)
    {
        public double Hours => ToHour - FromHour;
    }
}
