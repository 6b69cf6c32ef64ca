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
        var metrics = study.Variants.SelectMany(variant => variant.Result.Metrics).Distinct().ToList();
        var rows = study.Variants.Select(variant => Row(variant, settingKeys, metrics));
        return Table(Header(settingKeys, metrics), rows);
    }

    public static string Of(StationAdvice advice) => Table(advice.Columns.Select(column => column.Key), advice.Rows);

    private static List<string> Header(List<string> settingKeys, List<Metric> metrics)
    {
        List<string> header = ["label", .. settingKeys, "synthetic"];
        foreach (var metric in metrics)
            header.AddRange(metric.Key, $"{metric.Key}Ci95");
        header.Add("baseline");
        foreach (var metric in metrics)
            header.AddRange($"{metric.Key}Change", $"{metric.Key}ChangeCi95", $"{metric.Key}ChangeIsNoise");
        return header;
    }

    private static List<object?> Row(Variant variant, List<string> settingKeys, List<Metric> metrics)
    {
        List<object?> row = [variant.Label];
        foreach (var key in settingKeys)
            row.Add(variant.Settings.FirstOrDefault(setting => setting.Key == key).Value);
        row.Add(variant.City.Definition.Synthetic);
        foreach (var metric in metrics)
            row.AddRange(MeanAndInterval(variant.Result[metric], variant.Result.SampleCount(metric)));
        row.Add(variant.Baseline?.Label);
        foreach (var metric in metrics)
        {
            var change = variant.Difference(metric) ?? default;
            var pairs = PairCount(variant, metric);
            row.AddRange(MeanAndInterval(change, pairs));
            row.Add(pairs > 1 ? change.IsNoise : null);
        }
        return row;
    }

    /// <summary>In how many samples both the variant and its baseline have the figure.</summary>
    private static int PairCount(Variant variant, Metric metric) =>
        variant.Baseline is { } baseline ? variant.Result.PairCount(baseline.Result, metric) : 0;

    private static object?[] MeanAndInterval(Estimate estimate, int samples) =>
        [samples > 0 ? estimate.Mean : null, samples > 1 ? estimate.Ci95 : null];

    private static string Table(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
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
