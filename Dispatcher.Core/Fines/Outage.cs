using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Fines;

/// <summary>Since when a station has been empty, or full. For a cluster, since when all of its stations have.</summary>
internal readonly record struct Outage(Moment? EmptySince, Moment? FullSince)
{
    /// <summary>Since when it has been out in either way. Null if it is not out.</summary>
    public Moment? Since => EmptySince is null || FullSince < EmptySince ? FullSince : EmptySince;

    /// <param name="byStation">Each station's outage, in the city's order.</param>
    public static Outage Of(RuleCluster cluster, IReadOnlyList<Outage> byStation)
    {
        var shared = byStation[cluster.Stations[0].Index];
        for (var member = 1; member < cluster.Stations.Length && shared != default; member++)
        {
            var own = byStation[cluster.Stations[member].Index];
            shared = new Outage(Later(shared.EmptySince, own.EmptySince), Later(shared.FullSince, own.FullSince));
        }
        return shared;
    }

    /// <summary>The outage after a new look at the station. One that goes on keeps its start.</summary>
    public Outage SeenAt(Moment now, bool isEmpty, bool isFull) =>
        new(isEmpty ? EmptySince ?? now : null, isFull ? FullSince ?? now : null);

    private static Moment? Later(Moment? one, Moment? other) =>
        one is null || other is null ? null : Moment.Max(one.Value, other.Value);
}
