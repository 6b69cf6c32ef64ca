using BikeDispatch.Cities;
using BikeDispatch.Plans;

namespace BikeDispatch.Dispatching.Planning;

/// <summary>A fault in the program that kept one van from being planned. That van's plan is emptied.</summary>
internal sealed record PlanningFailure(VanIndex Van, Exception Error);

/// <summary>The plans that one message changed, and the vans that could not be planned.</summary>
internal sealed class PlanningResult
{
    public List<Plan> Changed { get; } = [];

    public List<PlanningFailure> Failures { get; } = [];
}
