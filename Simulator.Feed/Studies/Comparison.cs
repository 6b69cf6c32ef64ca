using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>A plain comparison of policies or cities, each against the first.</summary>
internal static class Comparison
{
    /// <param name="days">A sentence on the days that were simulated.</param>
    public static Study Of(IReadOnlyList<Variant> tried, string days)
    {
        var variants = Findings.AgainstFirst(tried);
        var first = variants[0];
        var best = variants.Count == 1 ? variants[0] : Findings.FewestHours(variants.Skip(1));
        var finding =
            variants.Count == 1
                ? $"With {first.Label}, stations are empty or full for {first.Result[Metric.Hours].Mean:0.0} station-hours a day, and {first.Result[Metric.Lost].Mean:0.0} requests are lost."
                : $"Against {first.Label}, {best.Label} {Findings.Effect(best, first)}.";
        return new Study("evaluate", "How well are the riders served?", finding, variants, first, best)
        {
            Assumptions =
            [
                days,
                .. variants
                    .Select(variant => variant.City)
                    .Distinct()
                    .SelectMany(city => Findings.Setting(city.Definition))
                    .Distinct(),
            ],
        };
    }
}
