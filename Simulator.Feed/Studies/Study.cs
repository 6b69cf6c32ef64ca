using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>The answer to one of the planner's questions. Text, JSON, CSV and reports are all made from it.</summary>
/// <param name="Name">Its name on the command line.</param>
/// <param name="Finding">The answer in a sentence or two.</param>
/// <param name="Before">The variant that the finding compares with.</param>
/// <param name="After">The variant that the finding is about. It may be <paramref name="Before"/> itself.</param>
internal sealed record Study(
    string Name,
    string Question,
    string Finding,
    IReadOnlyList<Variant> Variants,
    Variant Before,
    Variant After
)
{
    /// <summary>The variants by row and column, where they have two settings.</summary>
    public VariantGrid? Grid { get; init; }

    public IReadOnlyList<StationAdvice> Advice { get; init; } = [];

    public IReadOnlyList<string> Assumptions { get; init; } = [];

    /// <summary>Null on recorded days.</summary>
    public SamplingCheck? SamplingCheck { get; init; }

    /// <summary>What each city took from a service's learning, if that was asked for.</summary>
    public IReadOnlyList<AppliedLearning> Learnt { get; private init; } = [];

    /// <summary>Vans to paste into city.json.</summary>
    public IReadOnlyList<Van>? Roster { get; init; }

    /// <summary>The prices in every variant's <see cref="Variant.Cost"/>. Null if they have no cost.</summary>
    public Pricing? Pricing { get; init; }

    public bool HasServiceRules => Variants.Any(variant => variant.HasServiceRules);

    /// <summary>The variants as fleets with prices, in the study that compares those.</summary>
    public FleetComparison? Fleets { get; init; }

    public Study WithLearnt(IReadOnlyList<AppliedLearning> learnt) =>
        this with
        {
            Learnt = learnt,
            Assumptions = [.. Assumptions, .. learnt.Select(learning => learning.Describe()).Distinct()],
        };
}
