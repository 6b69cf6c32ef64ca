using System.Globalization;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A study's numbers for a spreadsheet. A figure that is not known is an empty cell, not a zero.</summary>
internal static class StudyCsv
{
    /// <summary>Without it, Excel reads UTF-8 in the local code page.</summary>
    private const string ByteOrderMark = "\uFEFF";

    public static string Variants(Study study)
    {
        var settings = study.Variants.SelectMany(variant => variant.Settings);
        var settingKeys = settings.Select(setting => setting.Key).Distinct().ToList();
        var metrics = study.Variants.SelectMany(variant => variant.Metrics).Distinct().ToList();

        // Spreadsheets rely on the columns' positions, so the drivers' ratios, the fines and the cost come last.
        var last = metrics.Intersect(Metric.OfDrivers).Concat(metrics.Intersect([Metric.Fines])).ToList();
        if (study.Pricing is { } pricing)
            last.Add(pricing.Cost);
        var main = metrics.Except(last).ToList();
        var ownFigures = study.Variants.SelectMany(variant => variant.OwnFigures);
        var ownKeys = ownFigures.Select(figure => figure.Key).Distinct().ToList();
        string[] header =
        [
            "label",
            .. settingKeys,
            "synthetic",
            .. main.SelectMany(MeanHeader),
            "baseline",
            .. main.SelectMany(ChangeHeader),
            "street",
            .. last.SelectMany(metric => MeanHeader(metric).Concat(ChangeHeader(metric))),
            .. ownKeys.SelectMany(key => new[] { key, $"{key}Ci95" }),
        ];
        return Table(header, study.Variants.Select(Row));

        object?[] Row(Variant variant) =>
            [
                variant.Label,
                .. settingKeys.Select(key => variant.Settings.FirstOrDefault(setting => setting.Key == key).Value),
                variant.City.Definition.Synthetic,
                .. main.SelectMany(metric => MeanCells(variant, metric)),
                variant.Baseline?.Label,
                .. main.SelectMany(metric => ChangeCells(variant, metric)),
                variant.IsOnStreet,
                .. last.SelectMany(metric => MeanCells(variant, metric).Concat(ChangeCells(variant, metric))),
                .. ownKeys.SelectMany(key => OwnCells(variant, key)),
            ];
    }

    public static string Of(StationAdvice advice) => Table(advice.Columns.Select(column => column.Key), advice.Rows);

    public static string FinesByRule(Study study)
    {
        return Table(["label", "rule", "fines"], study.Variants.SelectMany(Rows));

        static IEnumerable<object[]> Rows(Variant variant) =>
            FineBreakdown.Of(variant).ByRule.Select(rule => new object[] { variant.Label, rule.Rule, rule.Fines });
    }

    public static string FinesByCluster(Study study)
    {
        var rows = study.Variants.SelectMany(variant => FineBreakdown.Of(variant).ByCluster, Row);
        return Table(["label", "rule", "name", "stations", "hoursFined", "fines"], rows);

        static object[] Row(Variant variant, ClusterFines fined) =>
            [
                variant.Label,
                fined.Cluster.Rule.Name,
                fined.Cluster.Name,
                string.Join('|', fined.Cluster.StationIds),
                fined.HoursFined,
                fined.Fines,
            ];
    }

    private static string[] MeanHeader(Metric metric) => [metric.Key, $"{metric.Key}Ci95"];

    private static string[] ChangeHeader(Metric metric) =>
        [$"{metric.Key}Change", $"{metric.Key}ChangeCi95", $"{metric.Key}ChangeIsNoise"];

    private static object?[] MeanCells(Variant variant, Metric metric) =>
        MeanAndInterval(variant.Result[metric], variant.Result.SampleCount(metric));

    private static object?[] ChangeCells(Variant variant, Metric metric)
    {
        var change = variant.Difference(metric) ?? default;
        var pairs = PairCount(variant, metric);
        return [.. MeanAndInterval(change, pairs), pairs > 1 ? change.IsNoise : null];
    }

    private static object?[] OwnCells(Variant variant, string key) =>
        variant.OwnFigures.ToDictionary().TryGetValue(key, out var estimate)
            ? MeanAndInterval(estimate, variant.Result.SampleCount(Metric.Hours))
            : [null, null];

    /// <summary>In how many samples both the variant and its baseline have the figure.</summary>
    private static int PairCount(Variant variant, Metric metric) =>
        variant.Baseline is { } baseline ? variant.Result.PairCount(baseline.Result, metric) : 0;

    private static object?[] MeanAndInterval(Estimate estimate, int samples) =>
        [samples > 0 ? estimate.Mean : null, samples > 1 ? estimate.Ci95 : null];

    public static string Table(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        ByteOrderMark + Line(header) + string.Concat(rows.Select(Line));

    private static string Line(IEnumerable<object?> values) => string.Join(',', values.Select(Cell)) + "\r\n";

    private static string Cell(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            // Adding zero turns a negative zero, which would print as "-0", into a plain one.
            double number => (Math.Round(number, digits: 3) + 0.0).ToString("0.###", CultureInfo.InvariantCulture),
            _ => CsvText.Cell(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };
}
