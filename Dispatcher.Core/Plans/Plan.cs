using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Plans;

/// <summary>A van's route. The first stop is the one that it stands at or heads for. No stops means wait.</summary>
/// <param name="CausedBy">The id of the message that led to this version.</param>
internal sealed record Plan(VanIndex Van, long Version, Moment At, string CausedBy, IReadOnlyList<Stop> Stops)
{
    /// <summary>The driver's break, if it falls within this route or right after its work.</summary>
    public PlannedBreak? Break { get; init; }

    public bool IsEmpty => Stops.Count == 0 && Break is null;

    public Stop? FirstStop => Stops.Count > 0 ? Stops[0] : null;

    /// <summary>Version 0: the empty plan of a van that has never been planned for.</summary>
    public static Plan Initial(VanIndex van) => new(van, Version: 0, At: default, CausedBy: "", Stops: []);
}

/// <summary>A break, taken where the van then is. No later stop is left for before its end.</summary>
/// <param name="AfterStops">How many of the plan's stops come before it.</param>
internal readonly record struct PlannedBreak(Moment From, Moment To, int AfterStops);
