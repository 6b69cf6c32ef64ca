using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Feed.Studies.Backtests;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A backtest's figures, for the terminal, the page and a spreadsheet.</summary>
internal static class BacktestTables
{
    private const string Unknown = "–";

    public static (string[] Header, string[][] Rows) Means(Backtest backtest)
    {
        string[] header = ["Per day", "Hours empty", "Full", "Both", "Change", "Stops", "Bikes moved", "Van-hours"];
        var recorded = backtest.Recorded;
        string[][] rows =
        [
            [recorded.Label, .. Hours(recorded), "", .. Work(recorded), Unknown],
            .. backtest.Cells.Select(CellRow),
            [
                $"Check: {Lower(backtest.RealStops)}",
                .. Hours(backtest.RealStops),
                Change(backtest.RealStops),
                .. Work(recorded),
                Unknown,
            ],
            [
                $"Check: {Lower(backtest.NoVans)}",
                .. Hours(backtest.NoVans),
                Change(backtest.NoVans),
                .. Work(backtest.NoVans),
                "0.0",
            ],
        ];
        return (header, rows);

        string[] CellRow(Variant cell) =>
            [cell.Label, .. Hours(cell), Change(cell), .. Work(cell), FigureText.Number(Backtest.VanHoursOf(cell))];

        string Change(Variant variant) => FigureText.Change(variant, recorded, Metric.Hours);
    }

    /// <summary>One row for each day of each variant.</summary>
    public static string Csv(Backtest backtest)
    {
        var rows =
            from variant in backtest.Study.Variants
            from day in backtest.Dates.Zip(variant.Result.Days)
            select (object[])
                [
                    variant.Label,
                    $"{day.First:uuuu-MM-dd}",
                    variant.City.Definition.Synthetic,
                    .. backtest.Metrics.Select(metric => metric.Of(day.Second)),
                ];
        return StudyCsv.Table(["label", "date", "synthetic", .. backtest.Metrics.Select(metric => metric.Key)], rows);
    }

    private static string Lower(Variant variant) => variant.Label.ToLowerInvariant();

    private static string Mean(Variant variant, Metric metric) => FigureText.Number(variant.Result[metric].Mean);

    private static IEnumerable<string> Hours(Variant variant) =>
        Backtest.HourMetrics.Select(metric => Mean(variant, metric));

    private static string[] Work(Variant variant) => [Mean(variant, Metric.Stops), Mean(variant, Metric.BikesMoved)];
}
