using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>Compares variants that ran on the same scenarios.</summary>
internal static class Comparison
{
    /// <summary>Makes the first variant the baseline of all the others.</summary>
    public static List<Variant> AgainstFirst(IReadOnlyList<Variant> variants)
    {
        var first = variants[0];
        return [first, .. variants.Skip(1).Select(variant => variant with { Baseline = first })];
    }

    /// <summary>The variant whose stations are empty or full for the fewest hours.</summary>
    public static Variant FewestHours(IEnumerable<Variant> variants) =>
        variants.MinBy(variant => variant.Result[Metric.Hours].Mean)!;
}
