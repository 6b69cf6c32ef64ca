using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>A plain comparison of policies or cities, each against the first.</summary>
internal static class EvaluationStudy
{
    /// <param name="daysAssumption">A sentence on the days that were simulated.</param>
    public static Study Of(IReadOnlyList<Variant> tried, string daysAssumption)
    {
        var variants = Comparison.AgainstFirst(tried);
        var first = variants[0];
        var isAlone = variants.Count == 1;
        var best = isAlone ? first : Comparison.FewestHours(variants.Skip(1));
        var finding = isAlone
            ? FindingOfOne(first)
            : $"Against {first.Label}, {best.Label} {StudyText.Effect(best, first)}.";
        var cityAssumptions = variants.SelectMany(variant => AssumptionText.OfCity(variant.City.Definition));
        return new Study("evaluate", "How well are the riders served?", finding, variants, Before: first, After: best)
        {
            Assumptions = [daysAssumption, .. cityAssumptions.Distinct()],
        };
    }

    public static Variant VariantOf(City city, string policyName, Result result) =>
        new(city, result) { Settings = [("policy", policyName), ("city", city.Name)] };

    private static string FindingOfOne(Variant variant)
    {
        var hours = variant.Result[Metric.Hours].Mean;
        var lost = variant.Result[Metric.Lost].Mean;
        return $"With {variant.Label}, stations are empty or full for {hours:0.0} station-hours a day, "
            + $"and {lost:0.0} requests are lost.";
    }
}
