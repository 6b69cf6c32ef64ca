using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>One van's route as a program asks for it, before the rules are applied.</summary>
/// <param name="PinnedBikes">Null keeps the count of the pinned stop.</param>
/// <param name="Stops">Those after the pinned stop.</param>
internal sealed record AskedRoute(VanIndex Van, int? PinnedBikes, Moment? BreakAt, IReadOnlyList<AskedStop> Stops);

internal readonly record struct AskedStop(Place Place, int Bikes, Moment NotBefore = default);
