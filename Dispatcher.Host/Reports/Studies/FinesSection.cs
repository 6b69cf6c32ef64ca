using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>Every variant's fines by rule, and the worst clusters of those that the finding is about.</summary>
internal static class FinesSection
{
    public static ReportSection Of(Study study, IEnumerable<Variant> compared)
    {
        var (header, rows) = FineTables.ByRule(study);
        return new ReportSection(
            "Fines",
            "Means per day. A cluster is fined while all of its stations are empty, or all are full, for too long. "
                + "The rules are among the assumptions below.",
            ReportPage.Table(header, rows),
            Html.Div("grids", compared.Where(variant => variant.HasServiceRules).Select(WorstClusters))
        );
    }

    private static Html WorstClusters(Variant variant)
    {
        var (header, rows) = FineTables.WorstClusters(variant);
        var table = rows.Length == 0 ? Html.Paragraph("No cluster was fined.") : ReportPage.Table(header, rows);
        Html[] note = FineTables.NoteOnWorstClusters(variant) is { } text ? [Html.Paragraph(text)] : [];
        return Html.Of($"<figure><figcaption>The worst clusters: {variant.Label}</figcaption>{table}{note}</figure>");
    }
}
