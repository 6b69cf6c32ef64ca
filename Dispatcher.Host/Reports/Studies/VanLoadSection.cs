using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>How full the vans run, as a bar chart for each variant.</summary>
internal static class VanLoadSection
{
    private const double HalfPageWidth = 550;
    private const double ThirdPageWidth = 360;
    private const double Height = 162;
    private const double LeftMargin = 40;
    private const double RightMargin = 10;
    private const double TopMargin = 10;
    private const double AxisY = 140;
    private const double LabelY = 156;
    private const double LabelWidth = 24;

    // Shares of the width that each load has.
    private const double BarWidth = 0.8;
    private const double BarGap = 0.1;

    /// <returns>Null if no van drove.</returns>
    public static ReportSection? Of(IReadOnlyList<Variant> variants)
    {
        var withVans = variants
            .Where(variant => variant.Result[Metric.Km].Mean > 0 && variant.Result.LoadShares().Count > 0)
            .ToList();
        if (withVans.Count == 0)
            return null;

        var highestShare = withVans.Max(variant => variant.Result.LoadShares().Max());
        var topShare = Math.Ceiling(highestShare * 10) / 10;
        var inThirds = withVans.Count > 2;
        var width = inThirds ? ThirdPageWidth : HalfPageWidth;
        return new ReportSection(
            "How full the vans run",
            "The share of their time on duty with each number of bikes on board. "
                + "A tall last bar means that a van is often full.",
            Html.Div(inThirds ? "thirds" : "grids", withVans.Select(variant => Chart(variant, topShare, width)))
        );
    }

    /// <param name="topShare">The share at the top of the axis.</param>
    private static Html Chart(Variant variant, double topShare, double width)
    {
        var shares = variant.Result.LoadShares();
        var widthPerLoad = (width - LeftMargin - RightMargin) / shares.Count;
        var labelEvery = (int)Math.Ceiling(LabelWidth / widthPerLoad);
        double[] gridShares = [0, topShare / 2, topShare];
        var content = Html.Of($"{gridShares.Select(GridLine)}{shares.Select(Bar)}");
        var meanLoad = variant.Result[Metric.MeanLoad].Mean;
        return Html.Of(
            $"""
            <figure><figcaption>{variant.Label}<small>mean {meanLoad:0.0} bikes on board</small></figcaption>
            {Svg.Image(width, Height, $"Bikes on board, {variant.Label}", content)}</figure>
            """
        );

        double Y(double share) => AxisY - share / topShare * (AxisY - TopMargin);

        Html GridLine(double share) => Svg.GridLine(LeftMargin, width - RightMargin, Y(share), Html.Of($"{share:0%}"));

        Html Bar(double share, int load)
        {
            var left = LeftMargin + (load + BarGap) * widthPerLoad;
            var middle = LeftMargin + (load + 0.5) * widthPerLoad;
            var label = load % labelEvery == 0 ? Svg.CentredText(middle, LabelY, $"{load}") : Html.Empty;
            return Html.Of(
                $"""<rect x="{left}" y="{Y(share)}" width="{widthPerLoad * BarWidth:0.##}" """
                    + $"""height="{AxisY - Y(share)}" fill="#3474b8">"""
                    + $"<title>{load} on board: {share:0.0%}</title></rect>\n{label}"
            );
        }
    }
}
