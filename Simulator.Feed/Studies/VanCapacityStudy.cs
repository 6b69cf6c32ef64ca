using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>The same shifts with larger or smaller vans.</summary>
internal static class VanCapacityStudy
{
    public const string Name = "van-capacity";

    public static readonly int[] DefaultSizes = [4, 7, 10, 14, 20, 28];

    private const string Question = "How large should the vans be?";

    public static Study Run(VariantRunner runner, IEnumerable<int> sizes)
    {
        var city = runner.City;
        if (city.Vans.Count == 0)
            throw new InputException($"{city.Name} has no vans to resize. Add some to city.json.");

        var changes = sizes.Distinct().Order().Select(size => WithVansOf(size, city));
        var variants = runner.Compare("Trying van sizes", changes);
        var asItIs = variants[0];
        var smallestFirst = variants[1..];
        var best = Comparison.FewestHours(smallestFirst);
        var enough = smallestFirst.First(variant =>
            IsNoWorse(variant, best, Metric.Hours) && IsNoWorse(variant, best, Metric.Lost)
        );
        var verdict = enough.IsSameTrial(best)
            ? $"{best.Label} serve best of the sizes tried."
            : $"{enough.Label} are enough: {best.Label.ToLowerInvariant()} do no better beyond the noise.";
        var finding =
            $"{verdict} Against the fleet as it is, that size {StudyText.Effect(enough, asItIs)}. "
            + $"Its mean load is {enough.Result[Metric.MeanLoad].Mean:0.0} bikes.";
        return new Study(Name, Question, finding, variants, Before: asItIs, After: enough)
        {
            Assumptions = [$"Vans of every size drive and park alike. {FleetChange.DepotAssumption}"],
        };
    }

    private static CandidateChange WithVansOf(int size, CityDefinition city)
    {
        var vans = city.Vans.Select(van => van with { Capacity = size }).ToList();
        return new CandidateChange($"Vans of {size}", FleetChange.ReplaceVans(city, vans), ("capacity", size));
    }

    private static bool IsNoWorse(Variant variant, Variant other, Metric metric)
    {
        var difference = variant.Result.Minus(other.Result, metric);
        return difference.IsNoise || difference.Mean < 0;
    }
}
