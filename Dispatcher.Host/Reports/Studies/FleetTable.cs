using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A table of fleets as text cells, for both the terminal and the page.</summary>
internal sealed record FleetTable(
    string Title,
    string Lead,
    IReadOnlyList<string> Header,
    IReadOnlyList<(TriedFleet Fleet, string[] Cells)> Rows
)
{
    public static FleetTable[] Of(FleetComparison fleets) => [Totals(fleets), Changes(fleets)];

    private static FleetTable Totals(FleetComparison fleets)
    {
        Metric[] metrics = [.. fleets.ServiceMetrics, Metric.Stops, Metric.Km, fleets.Cost];
        List<Column> columns =
        [
            new("Fleet", fleet => fleet == fleets.Cheapest ? $"{fleet.Label} (cheapest)" : fleet.Label),
            new("Vans", fleet => $"{fleet.VansUsed}"),
            new("Van-hours", fleet => FigureText.Number(fleet.VanHours)),
            .. metrics.Select(metric => new Column(metric.Label, fleet =>
                FigureText.Number(fleet.Result[metric].Mean)
            )),
        ];
        if (fleets.VanHourCost is not null)
        {
            columns.Add(new("With van-hours", fleet => FigureText.Number(fleets.CostWithVans(fleet).Mean)));
            columns.Add(
                new("Against today", fleet =>
                    fleet == fleets.Today ? "" : Signed(fleets.ExtraCost(fleet, fleets.Today))
                )
            );
        }
        return From(
            columns,
            fleets.All,
            "The fleets",
            "Means per day. The cost is of bad service, driving, stops and any fines."
        );
    }

    private static FleetTable Changes(FleetComparison fleets)
    {
        var metrics = fleets.ServiceMetrics.Append(fleets.Cost);
        List<Column> columns =
        [
            new("Fleet", fleet => fleet.Label),
            new("Shift added", fleet => StudyText.Times(fleet.Added!.Shift)),
            .. metrics.Select(metric => new Column(metric.Label, fleet => Signed(fleet.Change(metric)))),
            new("Break-even price", fleet => Difference(fleets.BreakEvenPrice(fleet), decimals: 2)),
        ];
        return From(
            columns,
            fleets.All.Where(fleet => fleet.Added is not null),
            "What each further shift changes",
            "Per day, so a minus is a saving. "
                + "A shift pays for itself if a van-hour costs less than its break-even price."
        );
    }

    private static FleetTable From(List<Column> columns, IEnumerable<TriedFleet> fleets, string title, string lead)
    {
        var rows = fleets.Select(fleet => (fleet, columns.Select(column => column.Cell(fleet)).ToArray()));
        return new FleetTable(title, lead, columns.ConvertAll(column => column.Name), [.. rows]);
    }

    private static string Signed(Estimate change) => (change.Mean > 0 ? "+" : "") + Difference(change);

    private static string Difference(Estimate difference, int decimals = 1)
    {
        var text = StudyText.WithInterval(difference, decimals);
        return difference is { IsNoise: true, Ci95: > 0 } ? $"{text} (noise)" : text;
    }

    private sealed record Column(string Name, Func<TriedFleet, string> Cell);
}
