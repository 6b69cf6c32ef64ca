using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The charts and tables that compare fleets.</summary>
internal static class FleetSections
{
    public static IEnumerable<ReportSection> Of(FleetComparison fleets) =>
        [Charts(fleets), .. FleetTable.Of(fleets).Select(table => Table(table, fleets.Cheapest))];

    private static ReportSection Charts(FleetComparison fleets)
    {
        var costTitle = fleets.VanHourCost is null ? "Cost before van-hours" : "Cost with van-hours";
        var costChart = new FleetChart(fleets, fleets.CostWithVans).Render(costTitle, ringed: fleets.Cheapest);
        Metric[] metrics = [.. fleets.ServiceMetrics, Metric.Stops, Metric.Km];
        var others = metrics.Select(metric =>
            new FleetChart(fleets, fleet => fleet.Result[metric]).Render(metric.Label)
        );
        var ring = fleets.Cheapest is null ? "" : " The ring marks the cheapest.";
        return new ReportSection(
            "Against van-hours",
            "Blue dots are fleets built up from no shift, one shift at a time. "
                + $"Orange squares are today's roster, and today's with one more shift.{ring} "
                + "Upright lines are 95% confidence intervals.",
            Html.Div("thirds", [costChart, .. others])
        );
    }

    private static ReportSection Table(FleetTable table, TriedFleet? cheapest)
    {
        var rows = table.Rows.Select(row =>
        {
            var rowClass = row.Fleet == cheapest ? "chosen" : "";
            return Html.Of(
                $"""<tr class="{rowClass}"><th>{row.Cells[0]}</th>{row.Cells.Skip(1).Select(Html.Cell)}</tr>"""
            );
        });
        return new ReportSection(table.Title, table.Lead, VariantsSection.Table(table.Header, rows));
    }
}
