using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;

namespace BikeDispatch.Feed.Studies;

/// <summary>One thing that was tried, and how it did.</summary>
internal sealed record Variant(City City, Result Result)
{
    public string Label => Result.Name;

    public bool IsOnStreet => City.Definition.World.Street is not null;

    public bool HasServiceRules => City.Definition.ServiceRules.Count > 0;

    /// <summary>The total cost of a day, where that is one of its figures.</summary>
    public Metric? Cost { get; init; }

    public IEnumerable<Metric> Metrics => Cost is null ? Result.Metrics : Result.Metrics.Append(Cost);

    /// <summary>What sets it apart, as JSON keys with text, numbers or booleans.</summary>
    public IReadOnlyList<(string Key, object Value)> Settings { get; init; } = [];

    /// <summary>Figures that only its study has, by their JSON keys.</summary>
    public IReadOnlyList<(string Key, Estimate Value)> OwnFigures { get; init; } = [];

    /// <summary>The variant that it is compared with, on the same scenarios. Null for a baseline.</summary>
    public Variant? Baseline { get; init; }

    public Estimate? Difference(Metric metric) => Baseline is null ? null : Result.Minus(Baseline.Result, metric);

    /// <summary>Whether both come from the same simulation, whatever their baselines.</summary>
    public bool IsSameTrial(Variant other) => ReferenceEquals(Result, other.Result);
}
