using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>A plain comparison of policies or cities, each against the first.</summary>
internal static class EvaluationStudy
{
    /// <param name="daysAssumption">A sentence on the days that were simulated.</param>
    public static Study Of(IReadOnlyList<Variant> tried, string daysAssumption)
    {
        var pricing = Pricing.Of(tried);
        var variants = Comparison.AgainstFirst([.. tried.Select(variant => variant with { Cost = pricing?.Cost })]);
        var first = variants[0];
        var isAlone = variants.Count == 1;
        var ranking = pricing?.Cost ?? Metric.Hours;
        var best = isAlone ? first : variants.Skip(1).MinBy(variant => variant.Result[ranking].Mean)!;
        var finding = isAlone ? FindingOfOne(first) : Verdict(best);
        var cityAssumptions = variants.SelectMany(variant => AssumptionText.OfCity(variant.City.Definition));
        return new Study("evaluate", "How well are the riders served?", finding, variants, Before: first, After: best)
        {
            Pricing = pricing,
            Assumptions = [daysAssumption, .. cityAssumptions.Distinct()],
        };
    }

    public static Variant VariantOf(City city, string policyName, Result result) =>
        new(city, result) { Settings = [("policy", policyName), ("city", city.Name)] };

    /// <summary>A variant against its baseline. The cost comes first, because fewer hours can cost more.</summary>
    public static string Verdict(Variant variant)
    {
        var baseline = variant.Baseline!;
        var subject = $"Against {baseline.Label}, {variant.Label}";
        var effect = StudyText.Effect(variant, baseline);
        if (variant.Cost is not { } cost)
            return $"{subject} {effect}.";

        var hasFines = variant.HasServiceRules || baseline.HasServiceRules;
        var fines = hasFines ? $", and {Change("the fines", variant.Difference(Metric.Fines)!.Value)}" : "";
        return $"{subject} {Change("the total cost", variant.Difference(cost)!.Value)}{fines}. It {effect}.";
    }

    private static string Change(string figure, Estimate change)
    {
        if (change == default)
            return $"does not change {figure}";
        if (change.IsNoise)
            return $"leaves {figure} within the noise ({StudyText.Signed(change)} a day)";
        var verb = change.Mean < 0 ? "lowers" : "raises";
        return $"{verb} {figure} by {StudyText.WithInterval(change with { Mean = Math.Abs(change.Mean) })} a day";
    }

    private static string FindingOfOne(Variant variant)
    {
        var hours = variant.Result[Metric.Hours].Mean;
        var lost = variant.Result[Metric.Lost].Mean;
        return $"With {variant.Label}, stations are empty or full for {hours:0.0} station-hours a day, "
            + $"and {lost:0.0} requests are lost.{CostOfOne(variant)}";
    }

    private static string CostOfOne(Variant variant)
    {
        if (variant.Cost is not { } cost)
            return "";
        var fines = variant.HasServiceRules ? $", of which fines are {variant.Result[Metric.Fines].Mean:#,0.0}" : "";
        return $" The total cost is {variant.Result[cost].Mean:#,0.0} a day{fines}.";
    }
}
