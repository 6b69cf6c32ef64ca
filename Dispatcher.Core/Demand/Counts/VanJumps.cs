using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>
/// Tells a van that nobody reported from riders. A van's change is large, and stands out from the changes around it.
/// </summary>
internal static class VanJumps
{
    /// <summary>With frequent polls, at a quiet station. Most smaller changes are groups of riders.</summary>
    private const int LeastJump = 5;

    /// <summary>Each such time between polls, beyond the first five minutes, adds a bike to the least jump.</summary>
    private const int PollSecondsPerBike = 10 * Seconds.PerMinute;

    private const int NearbySeconds = Seconds.PerHour;
    private const int NearbyPolls = 3;

    /// <summary>Each such number of riders nearby adds a bike to the least jump.</summary>
    private const int NearbyRidersPerBike = 9;

    /// <summary>A poll may catch a van at work. A smaller change than this beside its jump is riders.</summary>
    private const int LeastPartOfStop = 3;

    private const int LongestStopSeconds = 12 * Seconds.PerMinute;

    /// <summary>The least change that is taken for a van's, where no riders are about.</summary>
    public static int LeastJumpAt(int pollSeconds) =>
        LeastJump + Math.Max(0, pollSeconds - 5 * Seconds.PerMinute) / PollSecondsPerBike;

    public static void Mark(List<StockChange> changes, int pollSeconds)
    {
        var nearbySeconds = Math.Max(NearbySeconds, NearbyPolls * pollSeconds);
        var jumps = new List<int>();
        for (var index = 0; index < changes.Count; index++)
        {
            var leastJump = LeastJumpAt(Math.Max(pollSeconds, changes[index].WithinSeconds));
            var size = Math.Abs(changes[index].Bikes);
            var mayBeVan = changes[index].Kind == ChangeKind.Unexplained && size >= leastJump;
            if (mayBeVan && size >= LeastJumpAmong(SizesNear(changes, index, nearbySeconds), leastJump))
                jumps.Add(index);
        }
        foreach (var jump in jumps)
        {
            changes[jump] = changes[jump] with { Kind = ChangeKind.Van };
            MarkIfPartOfStop(changes, jump, jump - 1);
            MarkIfPartOfStop(changes, jump, jump + 1);
        }
    }

    private static int LeastJumpAmong(List<int> sizesNearby, int leastJump)
    {
        // The two largest may be this van's too, or another's.
        const int LargestIgnored = 2;
        var riders = sizesNearby.Sum(size => Math.Min(size, leastJump / 2));
        var usualSize = sizesNearby.OrderDescending().Skip(LargestIgnored).FirstOrDefault();
        return Math.Max(leastJump + riders / NearbyRidersPerBike, 2 * usualSize + 1);
    }

    private static List<int> SizesNear(List<StockChange> changes, int index, int seconds)
    {
        var at = changes[index].At;
        var first = index;
        while (first > 0 && at - changes[first - 1].At <= seconds)
            first--;
        var sizes = new List<int>();
        for (var other = first; other < changes.Count && changes[other].At - at <= seconds; other++)
        {
            if (other != index && changes[other].IsByRiders)
                sizes.Add(Math.Abs(changes[other].Bikes));
        }
        return sizes;
    }

    private static void MarkIfPartOfStop(List<StockChange> changes, int jump, int neighbour)
    {
        if (neighbour < 0 || neighbour >= changes.Count || changes[neighbour].Kind != ChangeKind.Unexplained)
            return;
        var change = changes[neighbour];
        var bikesSameWay = change.Bikes * Math.Sign(changes[jump].Bikes);
        if (bikesSameWay >= LeastPartOfStop && Math.Abs(change.At - changes[jump].At) <= LongestStopSeconds)
            changes[neighbour] = change with { Kind = ChangeKind.Van };
    }
}
