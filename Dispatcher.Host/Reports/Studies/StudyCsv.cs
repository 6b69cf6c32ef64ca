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
        var settings = study
            .Variants.SelectMany(variant => variant.Settings.Select(setting => setting.Key))
            .Distinct()
            .ToList();
        var metrics = study.Variants.SelectMany(variant => variant.Result.Metrics).Distinct().ToList();
        string[] header =
        [
            "label",
            .. settings,
            "synthetic",
            .. metrics.SelectMany(metric => new[] { metric.Key, $"{metric.Key}Ci95" }),
            "baseline",
            .. metrics.SelectMany(metric =>
                new[] { $"{metric.Key}Change", $"{metric.Key}ChangeCi95", $"{metric.Key}ChangeIsNoise" }
            ),
        ];
        return Table(
            header,
            study.Variants.Select(
                IEnumerable<object?> (variant) =>
                    [
                        variant.Label,
                        .. settings.Select(key => variant.Settings.FirstOrDefault(setting => setting.Key == key).Value),
                        variant.City.Definition.Synthetic,
                        .. metrics.SelectMany(metric =>
                            Cells(variant.Result[metric], Wording.Samples(variant.Result, metric)).Take(2)
                        ),
                        variant.Baseline?.Label,
                        .. metrics.SelectMany(metric =>
                            Cells(variant.Difference(metric) ?? default, Pairs(variant, metric))
                        ),
                    ]
            )
        );
    }

    public static string Of(Listing listing) => Table(listing.Columns.Select(column => column.Key), listing.Rows);

    private static int Pairs(Variant variant, Metric metric) =>
        variant.Baseline is not { } baseline
            ? 0
            : variant
                .Result.Samples(metric.Of)
                .Zip(baseline.Result.Samples(metric.Of), (own, theirs) => own - theirs)
                .Count(double.IsFinite);

    private static object?[] Cells(Estimate estimate, int samples) =>
        [samples > 0 ? estimate.Mean : null, samples > 1 ? estimate.Ci95 : null, samples > 1 ? estimate.IsNoise : null];

    private static string Table(IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows) =>
        ByteOrderMark + string.Concat(rows.Prepend(header).Select(row => $"{string.Join(',', row.Select(Cell))}\r\n"));

    private static string Cell(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            double number => (Math.Round(number, 3) + 0.0).ToString("0.###", CultureInfo.InvariantCulture),
            _ => CsvText.Cell(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };
}
