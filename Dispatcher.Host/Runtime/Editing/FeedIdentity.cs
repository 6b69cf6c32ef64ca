using BikeDispatch.Cities;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>Tells a feed by its stations. Its address is never stored, because it may hold a key.</summary>
internal static class FeedIdentity
{
    /// <summary>Many feeds number their stations from 1, so an id alone does not tell.</summary>
    private const double FarthestMoveKm = 2;

    /// <summary>True also if one list is only a part of the other, as when a feed grows or has a fault.</summary>
    public static bool IsSame(IReadOnlyList<Station> before, IReadOnlyList<Station> now)
    {
        var positions = before.ToLookup(station => station.Id, station => station.Position);
        var shared = now.Count(station =>
            positions[station.Id].Any(old => old.KmTo(station.Position) <= FarthestMoveKm)
        );
        return 2 * shared >= Math.Min(before.Count, now.Count);
    }
}
