using BikeDispatch.Time;

namespace BikeDispatch.Plans;

/// <param name="DepartAt">When to leave for this stop.</param>
/// <param name="Bikes">What remains to be moved: above zero to unload, below zero to load.</param>
internal readonly record struct Stop(int Place, Moment DepartAt, Moment ArriveAt, int Bikes)
{
    /// <summary>The broken bikes that remain to be collected; at the depot, to be handed in.</summary>
    public int Broken { get; init; }

    public bool HasWork => Bikes != 0 || Broken != 0;

    /// <summary>Set when the plan is issued. Policies leave it alone.</summary>
    public Reason Why { get; init; }

    /// <summary>Whether the two ask the same of the driver, whatever their reasons.</summary>
    public bool AsksSameAs(Stop other) =>
        Place == other.Place
        && Bikes == other.Bikes
        && Broken == other.Broken
        && DepartAt == other.DepartAt
        && ArriveAt == other.ArriveAt;
}

/// <summary>A van's route. The first stop is the one that it stands at or heads for; no stops means wait.</summary>
/// <param name="Van">The van's index in the city.</param>
/// <param name="CausedBy">The id of the message that led to this version.</param>
internal sealed record Plan(int Van, long Version, Moment At, string CausedBy, IReadOnlyList<Stop> Stops);
