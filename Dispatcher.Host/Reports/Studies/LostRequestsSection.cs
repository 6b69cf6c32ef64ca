using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The times of day at which rentals and returns are lost.</summary>
internal static class LostRequestsSection
{
    private const double ChartWidth = 550;

    public static ReportSection Of(IReadOnlyList<Variant> compared)
    {
        var rentals = Lines(compared, run => run.LostRentalsByTime);
        var returns = Lines(compared, run => run.LostReturnsByTime);
        var chart = new DayChart(ChartWidth, [.. rentals, .. returns]);
        var spreadNote =
            compared[0].Result.Runs.Count > 1
                ? "Lines are means; bands reach one standard deviation over the scenarios."
                : "There is one scenario, so no spread is shown.";
        return new ReportSection(
            "When riders are turned away",
            $"A rental is lost at an empty station, and a return at a full one. {spreadNote}",
            ReportPage.SideBySide([
                chart.Render("Lost rentals", "per half hour", rentals),
                chart.Render("Lost returns", "per half hour", returns),
            ])
        );
    }

    /// <summary>The mean count a day in each half hour, with its standard deviation over the scenarios.</summary>
    public static List<ChartPoint> ByHalfHour(Result result, Func<RunFigures, int[]> counts)
    {
        var points = new List<ChartPoint>();
        for (var halfHour = 0; halfHour < RunFigures.HalfHours; halfHour++)
        {
            var perDay = result
                .Runs.Select(run => (double)counts(run)[halfHour] / Math.Max(1, run.Days.Count))
                .ToList();
            var mean = perDay.Average();
            var variance = perDay.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, perDay.Count - 1);
            points.Add(new ChartPoint(Hour: (halfHour + 0.5) / 2, mean, Spread: Math.Sqrt(variance)));
        }
        return points;
    }

    private static ChartLine[] Lines(IReadOnlyList<Variant> variants, Func<RunFigures, int[]> counts) =>
        [.. variants.Select(variant => new ChartLine(variant.Label, ByHalfHour(variant.Result, counts)))];
}
