namespace BikeDispatch.Policies.Lookahead;

/// <summary>How hard the route search tries.</summary>
/// <param name="Stops">The stops in a route, the pinned one included.</param>
/// <param name="Shortlist">How many of the neediest stations are tried at every stop.</param>
/// <param name="Lanes">
/// The stations are dealt into this many lanes, and each lane keeps its own best routes that end there. So a route to a
/// small job on the way survives beside one that goes straight to a large job.
/// </param>
/// <param name="RoutesPerLoad">How many of the lanes' routes with the same load get another stop.</param>
internal readonly record struct SearchSize(int Stops, int Shortlist, int Lanes, int RoutesPerLoad)
{
    /// <summary>A few scarce vans make few stops, so each is worth a wider search.</summary>
    public static SearchSize For(Scarcity scarcity, int vans, Tuning tuning) =>
        scarcity.Level >= tuning.WideFromScarcity && vans <= tuning.WideUpToVans ? Wide(tuning) : Usual(tuning);

    private static SearchSize Usual(Tuning tuning) => new(tuning.Stops, tuning.Shortlist, Lanes: 1, RoutesPerLoad: 1);

    private static SearchSize Wide(Tuning tuning) =>
        new(tuning.WideStops, tuning.WideShortlist, tuning.WideLanes, tuning.WideRoutesPerLoad);
}
