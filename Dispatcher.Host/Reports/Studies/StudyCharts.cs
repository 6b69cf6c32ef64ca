using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>When requests are lost, and how full the vans run.</summary>
internal static class StudyCharts
{
    public static Section Losses(IReadOnlyList<Variant> compared)
    {
        ChartLine[] Lines(Func<RunFigures, int[]> counts) =>
            [.. compared.Select(variant => new ChartLine(variant.Label, ByHalfHour(variant.Result, counts)))];

        var rentals = Lines(run => run.LostRentalsByTime);
        var returns = Lines(run => run.LostReturnsByTime);
        var chart = LineChart.OfDay with
        {
            Width = 550,
            Reach = rentals.Concat(returns).SelectMany(line => line.Points).Max(point => point.Y + point.Spread),
        };
        return new(
            "When riders are turned away",
            "A rental is lost at an empty station, and a return at a full one. "
                + (
                    compared[0].Result.Runs.Count > 1
                        ? "Lines are means; bands reach one standard deviation over the scenarios."
                        : "There is one scenario, so no spread is shown."
                ),
            ReportPage.Beside([
                chart.Render("Lost rentals", "per half hour", rentals),
                chart.Render("Lost returns", "per half hour", returns),
            ])
        );
    }

    /// <summary>Null if no van drove.</summary>
    public static Section? Loads(IReadOnlyList<Variant> variants)
    {
        var loads = variants
            .Where(variant => variant.Result[Metric.Km].Mean > 0)
            .Select(variant => (Variant: variant, Shares: variant.Result.LoadShares()))
            .Where(load => load.Shares.Count > 0)
            .ToList();
        if (loads.Count == 0)
            return null;
        var highest = loads.Max(load => load.Shares.Max());
        var width = loads.Count > 2 ? 360 : 550;
        return new(
            "How full the vans run",
            "The share of their time on duty with each number of bikes on board. A tall last bar means that a van is often full.",
            Html.Of(
                $"""
                <div class="{(loads.Count > 2 ? "thirds" : "grids")}">{loads.Select(load =>
                    Bars(load.Variant, load.Shares, highest, width)
                )}</div>
                """
            )
        );
    }

    public static List<ChartPoint> ByHalfHour(Result result, Func<RunFigures, int[]> counts) =>
        [
            .. Enumerable
                .Range(0, RunFigures.HalfHours)
                .Select(half =>
                {
                    var values = result
                        .Runs.Select(run => (double)counts(run)[half] / Math.Max(1, run.Days.Count))
                        .ToList();
                    var mean = values.Average();
                    return new ChartPoint(
                        (half + 0.5) / 2,
                        mean,
                        Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, values.Count - 1))
                    );
                }),
        ];

    private static Html Bars(Variant variant, IReadOnlyList<double> shares, double highest, double width)
    {
        const double Left = 40;
        const double Top = 10;
        const double Floor = 140;
        var top = Math.Ceiling(highest * 10) / 10;
        var step = (width - Left - 10) / shares.Count;
        var labelEvery = (int)Math.Ceiling(24 / step);
        double Y(double share) => Floor - share / top * (Floor - Top);

        var grid = ((double[])[0, top / 2, top]).Select(share =>
            Html.Of(
                $"""
                <path d="M{Left},{Y(share)}H{width - 10}" stroke="#e4e8ed"/><text x="{Left - 6}" y="{Y(share)
                    + 4}" text-anchor="end">{share:0%}</text>
                """
            )
        );
        var bars = shares.Select(
            (share, load) =>
                Html.Of(
                    $"""
                    <rect x="{Left + (load + 0.1) * step}" y="{Y(share)}" width="{step * 0.8:0.##}" height="{Floor
                        - Y(share)}" fill="#3474b8"><title>{load} on board: {share:0.0%}</title></rect>
                    {(
                        load % labelEvery == 0
                            ? Html.Of(
                                $"<text x=\"{Left + (load + 0.5) * step}\" y=\"{Floor + 16}\" text-anchor=\"middle\">{load}</text>"
                            )
                            : Html.Empty
                    )}
                    """
                )
        );
        return Html.Of(
            $"""
            <figure><figcaption>{variant.Label}<small>mean {variant.Result[
                Metric.MeanLoad
            ].Mean:0.0} bikes on board</small></figcaption>
            <svg viewBox="0 0 {width} {Floor
                + 22}" role="img" aria-label="Bikes on board, {variant.Label}">{grid}{bars}</svg></figure>
            """
        );
    }
}
