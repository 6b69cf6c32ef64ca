using System.Text.Json;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints a study.</summary>
internal static class StudyOutput
{
    private const int ListedRows = 15;

    public static void PrintJson(Terminal terminal, Study study, string policy) => JsonOutput.Print(terminal, json =>
        {
            json.WriteString("study", study.Name);
            json.WriteString("city", study.Before.City.Name);
            json.WriteBoolean("synthetic", study.Before.City.Definition.Synthetic);
            json.WriteString("policy", policy);
            json.WriteString("finding", study.Finding);
            // The baseline of the shifts study is the city's own roster, which has no place in the grid.
            json.WriteObjects("cells", study.Variants.Where(variant => variant.Settings.Count > 0), variant =>
                WriteVariant(json, variant)
            );
            json.WriteStartObject("baseline");
            WriteVariant(json, study.After.Baseline ?? study.Variants.First(variant => variant.Baseline is null));
            json.WriteEndObject();
            json.WriteStartObject("best");
            WriteVariant(json, study.After);
            if (study.Roster is { } vans)
            {
                json.WritePropertyName("vans");
                CityWriter.WriteVans(json, vans);
            }
            json.WriteEndObject();
            foreach (var listing in study.Listings)
            {
                json.WriteObjects(listing.Key, listing.Rows, row =>
                    WriteValues(json, listing.Columns.Select(column => column.Key).Zip(row))
                );
            }

            json.WriteStartArray("assumptions");
            foreach (var assumption in study.Assumptions)
                json.WriteStringValue(assumption);
            json.WriteEndArray();
        });

    public static void PrintText(TextWriter output, Study study)
    {
        output.WriteLine(TextTable.Printable(study.Finding));
        output.WriteLine();
        if (study.Grid is { RowTitle.Length: > 0 } grid)
            PrintGrid(output, grid);
        else
            PrintVariants(output, study.Variants);
        foreach (var listing in study.Listings)
        {
            output.WriteLine(
                $"{listing.Title}{(listing.Rows.Count > ListedRows ? $": the {ListedRows} largest changes (--json and --report have all {listing.Rows.Count})" : "")}"
            );
            TextTable.Write(
                output,
                [.. listing.Columns.Select(column => column.Label)],
                listing.Rows.Take(ListedRows).Select(row => row.Select(cell => $"{cell}").ToArray())
            );
            output.WriteLine();
        }
        if (study.Roster is { } vans)
            output.WriteLine($"To use it, replace the vans in city.json with:\n\n\"vans\": {CityWriter.Vans(vans)}");
        foreach (var assumption in study.Assumptions)
            output.WriteLine($"- {TextTable.Printable(assumption)}");
    }

    /// <summary>The paired differences from the variant's baseline, if it has one.</summary>
    private static void WriteDifference(Utf8JsonWriter json, Variant variant)
    {
        if (variant.Baseline is null)
            return;
        json.WriteStartObject("difference");
        json.WriteString("from", variant.Baseline.Label);
        foreach (var metric in variant.Result.Metrics)
            json.WriteEstimate(metric.Key, variant.Difference(metric)!.Value);
        json.WriteEndObject();
    }

    public static string Change(Variant variant, Metric metric) =>
        variant.Difference(metric) is { } change
            ? $"{Findings.Signed(change)}{(change.IsNoise ? " (noise)" : "")}"
            : "";

    private static void PrintVariants(TextWriter output, IEnumerable<Variant> variants)
    {
        TextTable.Write(
            output,
            ["Per day", "Hours empty", "Full", "Both", "Change", "Lost requests", "Change", "Km", "Mean load"],
            variants.Select(variant =>
                new[]
                {
                    variant.Label,
                    Mean(variant, Metric.HoursEmpty),
                    Mean(variant, Metric.HoursFull),
                    Mean(variant, Metric.Hours),
                    Change(variant, Metric.Hours),
                    Mean(variant, Metric.Lost),
                    Change(variant, Metric.Lost),
                    Mean(variant, Metric.Km),
                    Mean(variant, Metric.MeanLoad),
                }
            )
        );
        output.WriteLine();
    }

    private static void PrintGrid(TextWriter output, Grid grid)
    {
        foreach (var metric in (Metric[])[Metric.HoursEmpty, Metric.HoursFull, Metric.Hours])
        {
            output.WriteLine($"{metric.Label} per day. Down: {grid.RowTitle}. Across: {grid.ColumnTitle}.");
            TextTable.Write(
                output,
                ["", .. grid.Columns],
                grid.Cells.Select(
                    (row, index) => row.Select(cell => Mean(cell, metric)).Prepend(grid.Rows[index]).ToArray()
                )
            );
            output.WriteLine();
        }
    }

    private static string Mean(Variant? variant, Metric metric) =>
        variant is null ? "" : $"{variant.Result[metric].Mean:0.0}";

    public static void WriteVariant(Utf8JsonWriter json, Variant variant)
    {
        json.WriteString("label", variant.Label);
        WriteValues(json, variant.Settings);
        json.WriteMetrics(variant.Result);
        WriteDifference(json, variant);
        json.WriteStartArray("loadShares");
        foreach (var share in variant.Result.LoadShares())
            json.WriteNumberValue(Math.Round(share, 4));
        json.WriteEndArray();
    }

    private static void WriteValues(Utf8JsonWriter json, IEnumerable<(string Key, object Value)> values)
    {
        foreach (var (key, value) in values)
        {
            json.WritePropertyName(key);
            JsonSerializer.Serialize(json, value);
        }
    }
}
