using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>One set of prices for all the variants of a comparison, so that their costs can be subtracted.</summary>
/// <param name="Description">The prices in a sentence or two.</param>
internal sealed record Pricing(Costs Costs, string Description)
{
    public Metric Cost { get; } = TotalCost.At(Costs);

    /// <summary>Takes the first city's costs that are not the defaults. Null with none, and no service rules.</summary>
    public static Pricing? Of(IReadOnlyList<Variant> variants)
    {
        var hasFines = variants.Any(variant => variant.HasServiceRules);
        var priced = variants.FirstOrDefault(variant => CostsOf(variant) != new Costs());
        if (priced is null && !hasFines)
            return null;

        priced ??= variants[0];
        var costs = CostsOf(priced);
        var whose = variants.Any(variant => CostsOf(variant) != costs)
            ? $" These are the prices of {priced.Label}, used for all."
            : "";
        return new Pricing(costs, $"{AssumptionText.OfPrices(costs, hasFines)} Van-hours are not in it.{whose}");
    }

    private static Costs CostsOf(Variant variant) => variant.City.Definition.Costs with { VanHour = null };
}
