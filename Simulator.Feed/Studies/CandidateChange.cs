using BikeDispatch.Cities;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Feed.Studies;

/// <summary>A change to try.</summary>
/// <param name="City">The city with the change made.</param>
internal sealed record CandidateChange(string Label, CityDefinition City, params (string Key, object Value)[] Settings)
{
    /// <summary>Null for the study's own.</summary>
    public PolicyChoice? Policy { get; init; }
}
