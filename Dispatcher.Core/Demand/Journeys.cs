namespace BikeDispatch.Demand;

/// <param name="Trips">How many went this way.</param>
/// <param name="Seconds">Their typical length: the geometric mean.</param>
internal readonly record struct Journey(int To, int Trips, int Seconds);

/// <summary>Where riders go from each station, and how long they take.</summary>
/// <param name="Spread">
/// The standard deviation of the logarithm of a trip's length, about that of its pair of stations.
/// </param>
internal sealed record Journeys(IReadOnlyList<Journey[]> From, float Spread);
