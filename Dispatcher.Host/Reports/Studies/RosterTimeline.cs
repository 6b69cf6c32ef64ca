using BikeDispatch.Cities;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using NodaTime;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The present and the proposed shifts on a 24-hour line.</summary>
internal static class RosterTimeline
{
    private const double Left = 240;
    private const double PerHour = 35.5;
    private const double RowHeight = 28;
    private const double Top = 22;
    private const int LongestLabel = 36;

    public static Section Of(IReadOnlyList<Van> present, IReadOnlyList<Van> proposed) =>
        new(
            "The roster",
            "Each bar is a shift. One that runs past midnight goes on at the left.",
            Chart("Now", present, "#66717f"),
            Chart("Proposed", proposed, "#1f62a8"),
            Html.Folded(
                "Show it as JSON, to replace the vans in city.json",
                Html.Of($"<pre>\"vans\": {CityWriter.Vans(proposed)}</pre>")
            )
        );

    private static Html Chart(string title, IReadOnlyList<Van> vans, string colour)
    {
        var rows = vans.SelectMany(van =>
                van.Shifts.GroupBy(shift => shift.Days)
                    .Select(shifts => (Label: $"{van.Id}, {Days(shifts.Key)}", Shifts: shifts))
            )
            .ToList();
        if (rows.Count == 0)
            return Html.Paragraph($"{title}: no shifts.");
        var height = Top + rows.Count * RowHeight;
        var hours = Enumerable
            .Range(0, 9)
            .Select(tick => tick * 3)
            .Select(hour =>
                Html.Of(
                    $"""
                    <path d="M{Left + hour * PerHour},{Top - 4}V{height}" stroke="#e4e8ed"/><text x="{Left
                        + hour * PerHour}" y="12" text-anchor="middle">{hour:00}:00</text>
                    """
                )
            );
        var drawn = rows.Select(
            (row, i) =>
                Html.Of(
                    $"""
                    <text y="{Top + i * RowHeight + 16}"><title>{row.Label}</title>{(
                        row.Label.Length > LongestLabel ? $"{row.Label[..LongestLabel]}…" : row.Label
                    )}</text>
                    {row.Shifts.Select(shift => Bars(shift, Top + i * RowHeight, colour))}
                    """
                )
        );
        return Html.Of(
            $"""<figure><figcaption>{title}</figcaption><svg viewBox="0 0 1120 {height}" role="img" aria-label="{title}: shifts">{hours}{drawn}</svg></figure>"""
        );
    }

    private static Html Bars(Shift shift, double y, string colour)
    {
        var start = Hour(shift.From);
        var end = Hour(shift.To);
        (double From, double To)[] parts = end > start ? [(start, end)] : [(start, 24), (0, end)];
        var longest = parts.MaxBy(part => part.To - part.From);
        var bars = parts.Select(part =>
            Html.Of(
                $"""<rect x="{Left + part.From * PerHour}" y="{y}" width="{(part.To - part.From) * PerHour}" height="23" rx="4" fill="{colour}"/>"""
            )
        );
        var fits = longest.To - longest.From >= 2.5;
        return Html.Of(
            $"""
            {bars}<text class="{(fits ? "on-bar" : "")}" x="{Left + longest.From * PerHour + (fits ? 8 : -6)}" y="{y
                + 16}" text-anchor="{(fits ? "start" : "end")}">{Findings.Times(shift)}</text>
            """
        );
    }

    private static double Hour(LocalTime time) => time.Hour + time.Minute / 60.0;

    private static string Days(ShiftDays days) =>
        days == ShiftDays.Every ? "every day" : $"{days}".Replace("Weekdays", "Mon–Fri", StringComparison.Ordinal);
}
