using System.Text.Json;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Adapters.Programs;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints what <c>evaluate</c> and <c>replay</c> found.</summary>
internal static class EvaluationOutput
{
    public static void Print(Terminal terminal, Study study, bool asJson, IReadOnlyList<PolicyProgram> programs)
    {
        var days = study.Before.Result.Days.Count();
        if (asJson)
        {
            JsonOutput.Print(terminal, json =>
            {
                WriteJson(json, study, days);
                ProgramOutput.WriteJson(json, programs);
            });
            return;
        }
        PrintTitle(terminal.Out, study, days);
        PrintTable(terminal.Out, study);
        PrintEffects(terminal.Out, study);
        terminal.Out.WriteLine();
        FinesOutput.Print(terminal.Out, study);
        if (study.Pricing is { } pricing)
            terminal.Out.WriteLine(TextTable.Printable(pricing.Description));
        PrintWorlds(terminal.Out, study);
        foreach (var program in programs)
            terminal.Out.WriteLine(ProgramOutput.Summary(program));
    }

    private static void WriteJson(Utf8JsonWriter json, Study study, int days)
    {
        json.WriteString("city", study.Before.City.Name);
        json.WriteBoolean("synthetic", study.Before.City.Definition.Synthetic);
        StudyJson.WriteWorld(json, study);
        json.WriteNumber("days", days);
        if (study.Pricing is { } pricing)
            CityWriter.WriteCosts(json, pricing.Costs with { StatedStop = pricing.Costs.Stop });
        json.WriteObjects("results", study.Variants, variant =>
        {
            StudyJson.WriteVariant(json, variant);
            json.WriteBoolean("street", variant.IsOnStreet);
            var (p50, p99) = variant.Result.DecisionMs();
            json.WriteStartObject("decisionMs");
            json.WriteRounded("p50", p50);
            json.WriteRounded("p99", p99);
            json.WriteEndObject();
        });
    }

    private static void PrintTitle(TextWriter output, Study study, int days)
    {
        var city = study.Before.City;
        var madeUp = city.Definition.Synthetic ? " (made-up data)" : "";
        var period = days == 1 ? "one day" : $"mean of {days} days, ± its 95% confidence interval";
        output.WriteLine($"{TextTable.Printable(city.Name)}{madeUp}: {period}");
        output.WriteLine();
    }

    private static void PrintTable(TextWriter output, Study study)
    {
        var results = study.Variants.Select(variant => variant.Result).ToList();
        var metrics = results.SelectMany(result => result.Metrics).Distinct().ToList();
        if (study.Pricing is { } pricing)
            metrics.Add(pricing.Cost);
        var rows = new List<string[]>();
        foreach (var metric in metrics)
            rows.Add([metric.Label, .. results.Select(result => Cell(result, metric))]);
        rows.Add(["Decision, ms (99th percentile)", .. results.Select(result => $"{result.DecisionMs().P99:0.00}")]);
        TextTable.Write(output, ["Per day", .. results.Select(result => result.Name)], rows);
    }

    private static void PrintEffects(TextWriter output, Study study)
    {
        if (study.Variants.Count > 1)
            output.WriteLine();
        foreach (var variant in study.Variants.Skip(1))
            output.WriteLine(TextTable.Printable(EvaluationStudy.Verdict(variant)));
    }

    private static void PrintWorlds(TextWriter output, Study study)
    {
        var worlds = study.Variants.Select(variant => StreetText.Of(variant.City.Definition));
        foreach (var sentences in worlds.Concat(study.Learnt.Select(learning => learning.Describe())).Distinct())
            output.WriteLine(TextTable.Printable(sentences));
    }

    private static string Cell(Result result, Metric metric)
    {
        var estimate = result[metric];
        return result.SampleCount(metric) switch
        {
            0 => "–",
            1 => $"{estimate.Mean:0.00}",
            _ => $"{estimate.Mean:0.00} ± {estimate.Ci95, 5:0.00}",
        };
    }
}
