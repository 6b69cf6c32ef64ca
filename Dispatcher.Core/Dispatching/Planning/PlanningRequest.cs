using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Planning;

/// <summary>When, why and for which vans plans are to be brought up to date.</summary>
/// <param name="UseFallback">Whether the greedy rule plans in place of the policy.</param>
internal readonly record struct PlanningRequest(Moment Now, string MessageId, bool UseFallback = false)
{
    /// <summary>The van whose message this is, if any.</summary>
    public VanIndex? Trigger { get; init; }

    public bool AllVansDue { get; init; }

    public bool IsDue(VanIndex van) => AllVansDue || Trigger == van;
}
