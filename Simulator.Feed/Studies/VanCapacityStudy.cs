using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>The same shifts with larger or smaller vans.</summary>
internal static class VanCapacityStudy
{
    public static readonly int[] UsualSizes = [4, 7, 10, 14, 20, 28];

    public static Study Run(VariantRunner lab, IEnumerable<int> sizes)
    {
        if (lab.City.Vans.Count == 0)
            throw new InputException($"{lab.City.Name} has no vans to resize. Add some to city.json.");
        var variants = lab.Compare(
            "Trying van sizes",
            sizes
                .Distinct()
                .Order()
                .Select(size => new CandidateChange(
                    $"Vans of {size}",
                    Fleets.With(lab.City, [.. lab.City.Vans.Select(van => van with { Capacity = size })]),
                    ("capacity", size)
                ))
        );
        var best = Findings.FewestHours(variants.Skip(1));
        var enough = variants
            .Skip(1)
            .First(variant =>
                ((Metric[])[Metric.Hours, Metric.Lost]).All(metric =>
                    variant.Result.Minus(best.Result, metric) is { IsNoise: true } or { Mean: < 0 }
                )
            );
        var finding =
            (
                ReferenceEquals(enough, best)
                    ? $"{best.Label} serve best of the sizes tried. "
                    : $"{enough.Label} are enough: {best.Label.ToLowerInvariant()} do no better beyond the noise. "
            )
            + $"Against the fleet as it is, that size {Findings.Effect(enough, variants[0])}. Its mean load is {enough.Result[Metric.MeanLoad].Mean:0.0} bikes.";
        return new Study("van-capacity", "How large should the vans be?", finding, variants, variants[0], enough)
        {
            Assumptions = [$"Vans of every size drive and park alike. {Fleets.DepotNote}"],
        };
    }
}
