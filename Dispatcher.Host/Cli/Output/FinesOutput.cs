using System.Text.Json;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Reports.Studies;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>Prints where the fines come from. For a city with no service rules it prints nothing.</summary>
internal static class FinesOutput
{
    /// <summary>Each table ends with an empty line.</summary>
    public static void Print(TextWriter output, Study study)
    {
        if (!study.HasServiceRules)
            return;
        var (header, rows) = FineTables.ByRule(study);
        TextTable.Write(output, header, rows);
        output.WriteLine();

        var (clusterHeader, clusterRows) = FineTables.WorstClusters(study.After);
        if (clusterRows.Length == 0)
            return;
        output.WriteLine($"The worst clusters per day: {TextTable.Printable(study.After.Label)}");
        TextTable.Write(output, clusterHeader, clusterRows);
        if (FineTables.NoteOnWorstClusters(study.After) is { } note)
            output.WriteLine(note);
        output.WriteLine();
    }

    public static void WriteJson(Utf8JsonWriter json, Variant variant)
    {
        if (!variant.HasServiceRules)
            return;
        var breakdown = FineBreakdown.Of(variant);
        json.WriteObjects("finesByRule", breakdown.ByRule, rule =>
        {
            json.WriteString("rule", rule.Rule);
            json.WriteRounded("fines", rule.Fines);
        });
        json.WriteObjects("worstClusters", breakdown.WorstClusters, fined =>
        {
            json.WriteString("rule", fined.Cluster.Rule.Name);
            json.WriteString("name", fined.Cluster.Name);
            json.WritePropertyName("stations");
            JsonSerializer.Serialize(json, fined.Cluster.StationIds);
            json.WriteRounded("hoursFined", fined.HoursFined);
            json.WriteRounded("fines", fined.Fines);
        });
    }
}
