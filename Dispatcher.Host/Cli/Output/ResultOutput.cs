using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints what <c>evaluate</c> and <c>replay</c> found.</summary>
internal static class ResultOutput
{
    public static void Print(Terminal terminal, Study comparison, bool asJson)
    {
        var city = comparison.Before.City;
        var days = comparison.Before.Result.Days.Count();
        if (asJson)
        {
            PrintJson(terminal, city, comparison, days);
            return;
        }
        PrintTable(terminal.Out, city, [.. comparison.Variants.Select(variant => variant.Result)], days);
        if (comparison.Variants.Count > 1)
            terminal.Out.WriteLine();
        foreach (var variant in comparison.Variants.Skip(1))
        {
            terminal.Out.WriteLine(
                TextTable.Printable(
                    $"Against {variant.Baseline!.Label}, {variant.Label} {Findings.Effect(variant, variant.Baseline)}."
                )
            );
        }
    }

    private static void PrintJson(Terminal terminal, City city, Study comparison, int days) =>
        JsonOutput.Print(terminal, json =>
        {
            json.WriteString("city", city.Name);
            json.WriteBoolean("synthetic", city.Definition.Synthetic);
            json.WriteNumber("days", days);
            json.WriteObjects("results", comparison.Variants, variant =>
            {
                StudyOutput.WriteVariant(json, variant);
                var (p50, p99) = variant.Result.DecisionMs();
                json.WriteStartObject("decisionMs");
                json.WriteRounded("p50", p50);
                json.WriteRounded("p99", p99);
                json.WriteEndObject();
            });
        });

    private static void PrintTable(TextWriter output, City city, IReadOnlyList<Result> results, int days)
    {
        var madeUp = city.Definition.Synthetic ? " (made-up data)" : "";
        output.WriteLine(
            $"{TextTable.Printable(city.Name)}{madeUp}: {(days == 1 ? "one day" : $"mean of {days} days, ± its 95% confidence interval")}"
        );
        output.WriteLine();
        var rows = results
            .SelectMany(result => result.Metrics)
            .Distinct()
            .Select(metric => results.Select(result => Cell(result[metric], days)).Prepend(metric.Label).ToArray());
        var decisions = results
            .Select(result => $"{result.DecisionMs().P99:0.00}")
            .Prepend("Decision, ms (99th percentile)")
            .ToArray();
        TextTable.Write(output, ["Per day", .. results.Select(result => result.Name)], rows.Append(decisions));
    }

    private static string Cell(Estimate estimate, int days) =>
        days == 1 ? $"{estimate.Mean:0.00}" : $"{estimate.Mean:0.00} ± {estimate.Ci95, 5:0.00}";
}
