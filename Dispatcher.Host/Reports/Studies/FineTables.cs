using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>The tables of fines that the terminal and the page both show. Figures are means per day.</summary>
internal static class FineTables
{
    /// <summary>A row for each variant whose city has rules. A lone rule needs no column of its own.</summary>
    public static (string[] Header, string[][] Rows) ByRule(Study study)
    {
        var variants = study.Variants.Where(variant => variant.HasServiceRules).ToList();
        var rules = variants.SelectMany(variant => variant.City.Definition.ServiceRules);
        var names = rules.Select(rule => rule.Name).Distinct().ToList();
        var shown = names.Count > 1 ? names : [];
        return (
            ["Fines per day", names.Count > 1 ? "All rules" : names[0], "Change", .. shown],
            [.. variants.Select(Row)]
        );

        string[] Row(Variant variant)
        {
            var fines = FineBreakdown.Of(variant).ByRule.ToDictionary(rule => rule.Rule, rule => rule.Fines);
            return
            [
                variant.Label,
                FigureText.Number(variant.Result[Metric.Fines].Mean),
                variant.Baseline is { } baseline ? FigureText.Change(variant, baseline, Metric.Fines) : "baseline",
                .. shown.Select(name => fines.TryGetValue(name, out var fine) ? FigureText.Number(fine) : "–"),
            ];
        }
    }

    /// <summary>Explains the mark in <see cref="WorstClusters"/>. Null if no row has one.</summary>
    public static string? NoteOnWorstClusters(Variant variant) =>
        FineBreakdown.Of(variant).WorstClusters.FirstOrDefault(fined => fined.Cluster.Times > 1) is { } marked
            ? $"×{marked.Cluster.Times}: these stations are each other's neighbours, so each is fined for those hours."
            : null;

    public static (string[] Header, string[][] Rows) WorstClusters(Variant variant)
    {
        var rows = FineBreakdown.Of(variant).WorstClusters.Select(Row);
        return (["Cluster", "Rule", "Hours fined", "Fines"], [.. rows]);

        static string[] Row(ClusterFines fined) =>
            [
                fined.Cluster.Times == 1 ? fined.Cluster.Name : $"{fined.Cluster.Name} (fined ×{fined.Cluster.Times})",
                fined.Cluster.Rule.Name,
                FigureText.Number(fined.HoursFined),
                FigureText.Number(fined.Fines),
            ];
    }
}
