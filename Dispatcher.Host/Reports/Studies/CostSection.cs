using BikeDispatch.Feed.Studies;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>Every variant's total cost, and the prices in it.</summary>
internal static class CostSection
{
    public static ReportSection Of(Study study, Pricing pricing)
    {
        var table = ReportPage.Table(["", "Cost per day", "Change"], study.Variants.Select(Row).ToArray());
        return new ReportSection("Total cost", pricing.Description, table);

        string[] Row(Variant variant) =>
            [
                variant.Label,
                FigureText.Number(variant.Result[pricing.Cost].Mean),
                variant.Baseline is { } baseline ? FigureText.Change(variant, baseline, pricing.Cost) : "baseline",
            ];
    }
}
