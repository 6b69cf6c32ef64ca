using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Reports.Studies;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints a study as text.</summary>
internal static class StudyOutput
{
    private const int AdviceRowsShown = 15;

    private static readonly Metric[] GridMetrics = [Metric.HoursEmpty, Metric.HoursFull, Metric.Hours, Metric.Stops];

    public static void Print(TextWriter output, Study study)
    {
        output.WriteLine(TextTable.Printable(study.Finding));
        output.WriteLine();
        if (study.SamplingCheck is { } check)
        {
            output.WriteLine(TextTable.Printable(check.Text));
            output.WriteLine();
        }
        if (study.Fleets is { } fleets)
            PrintFleets(output, fleets);
        else if (study.Grid is { HasTitles: true })
            PrintGrid(output, study.Grid);
        else
            PrintVariants(output, study.Variants);
        FinesOutput.Print(output, study);
        foreach (var advice in study.Advice)
            PrintAdvice(output, advice);
        if (study.Roster is { } vans)
            output.WriteLine($"To use it, replace the vans in city.json with:\n\n\"vans\": {CityWriter.Vans(vans)}");
        foreach (var assumption in study.Assumptions)
            output.WriteLine($"- {TextTable.Printable(assumption)}");
    }

    private static void PrintFleets(TextWriter output, FleetComparison fleets)
    {
        foreach (var table in FleetTable.Of(fleets))
        {
            output.WriteLine($"{table.Title}. {table.Lead}");
            TextTable.Write(output, table.Header, table.Rows.Select(row => row.Cells));
            output.WriteLine();
        }
    }

    private static void PrintGrid(TextWriter output, VariantGrid grid)
    {
        foreach (var metric in GridMetrics)
        {
            var rows = new List<string[]>();
            foreach (var (name, cells) in grid.Rows.Zip(grid.Cells))
                rows.Add([name, .. cells.Select(variant => Mean(variant, metric))]);
            output.WriteLine($"{metric.Label} per day. Down: {grid.RowTitle}. Across: {grid.ColumnTitle}.");
            TextTable.Write(output, ["", .. grid.Columns], rows);
            output.WriteLine();
        }
    }

    private static void PrintVariants(TextWriter output, IEnumerable<Variant> variants)
    {
        TextTable.Write(
            output,
            ["Per day", "Hours empty", "Full", "Both", "Change", "Lost requests", "Change", "Stops", "Km", "Mean load"],
            variants.Select(Row)
        );
        output.WriteLine();

        static string[] Row(Variant variant) =>
            [
                variant.Label,
                Mean(variant, Metric.HoursEmpty),
                Mean(variant, Metric.HoursFull),
                Mean(variant, Metric.Hours),
                Change(variant, Metric.Hours),
                Mean(variant, Metric.Lost),
                Change(variant, Metric.Lost),
                Mean(variant, Metric.Stops),
                Mean(variant, Metric.Km),
                Mean(variant, Metric.MeanLoad),
            ];
    }

    private static void PrintAdvice(TextWriter output, StationAdvice advice)
    {
        var note =
            advice.Rows.Count > AdviceRowsShown
                ? $": the {AdviceRowsShown} largest changes (--json and --report have all {advice.Rows.Count})"
                : "";
        var rows = advice.Rows.Take(AdviceRowsShown).Select(row => row.Select(cell => $"{cell}").ToArray());
        output.WriteLine(advice.Title + note);
        TextTable.Write(output, [.. advice.Columns.Select(column => column.Label)], rows);
        output.WriteLine();
    }

    private static string Mean(Variant? variant, Metric metric) =>
        variant is null ? "" : $"{variant.Result[metric].Mean:0.0}";

    private static string Change(Variant variant, Metric metric)
    {
        if (variant.Difference(metric) is not { } change)
            return "";
        return change.IsNoise ? $"{StudyText.Signed(change)} (noise)" : StudyText.Signed(change);
    }
}
