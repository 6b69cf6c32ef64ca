using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Plans;

/// <summary>One visit on a van's route.</summary>
/// <param name="DepartAt">When to leave for this stop.</param>
internal readonly record struct Stop(Place Place, Moment DepartAt, Moment ArriveAt, StopTasks Tasks)
{
    /// <summary>The working bikes that remain to be moved: above zero to unload, below zero to load.</summary>
    public int Bikes => Tasks[TaskKind.MoveBikes];

    /// <summary>The broken bikes that remain to be collected; at the depot, to be handed in.</summary>
    public int Broken => Tasks[TaskKind.CollectBroken] + Tasks[TaskKind.HandInBroken];

    public bool HasWork => Tasks.Any;

    /// <summary>Set when the plan is issued. Policies leave it alone.</summary>
    public Reason Why { get; init; }

    /// <summary>Whether the two ask the same of the driver, whatever their reasons.</summary>
    public bool AsksSameAs(Stop other) =>
        Place == other.Place && Tasks == other.Tasks && DepartAt == other.DepartAt && ArriveAt == other.ArriveAt;
}
