using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Planning;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Dispatching;

/// <summary>What a message did, with the plans that it changed.</summary>
internal readonly record struct Outcome(AckStatus Status, IReadOnlyList<Plan> Plans, string? Reason = null)
{
    public static readonly Outcome Applied = new(AckStatus.Applied, []);

    public static readonly Outcome Stale = new(AckStatus.Stale, []);

    /// <summary>
    /// The vans that a fault in the program left without a route. The message was applied all the same.
    /// </summary>
    public IReadOnlyList<PlanningFailure> Failures { get; init; } = [];

    public static Outcome Rejected(string reason) => new(AckStatus.Rejected, [], reason);

    public static Outcome Of(PlanningResult result) =>
        new(AckStatus.Applied, result.Changed) { Failures = result.Failures };

    public Ack ToAck(string? id, City city) =>
        new(id, Status, Plans.ToDictionary(plan => city.IdOf(plan.Van), plan => plan.Version), Reason);
}
