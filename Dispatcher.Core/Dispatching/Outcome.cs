using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Dispatching;

/// <summary>What a message did, with the plans that it changed.</summary>
internal readonly record struct Outcome(AckStatus Status, IReadOnlyList<Plan> Plans, string? Reason = null)
{
    public static readonly Outcome Applied = new(AckStatus.Applied, []);

    public static readonly Outcome Stale = new(AckStatus.Stale, []);

    public static Outcome Rejected(string reason) => new(AckStatus.Rejected, [], reason);

    public Ack ToAck(string? id, City city) =>
        new(id, Status, Plans.ToDictionary(plan => city.Vans[plan.Van].Id, plan => plan.Version), Reason);
}
