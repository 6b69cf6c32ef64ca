using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>
/// A stand with a loose contact loses its bike and finds it again, over and over. Riders seldom take turns so exactly.
/// A <i>blip</i> is a change that the next one soon takes back.
/// </summary>
internal static class Flicker
{
    private const int LeastBlips = 4;
    private const int LongestBlipSeconds = 30 * Seconds.PerMinute;
    private const int LongestPauseSeconds = 2 * Seconds.PerHour;

    public static void Mark(List<StockChange> changes, int pollSeconds)
    {
        var longestBlip = Math.Max(LongestBlipSeconds, pollSeconds);
        var first = 0;
        while (first < changes.Count)
        {
            var end = first;
            while (IsBlip(changes, end, longestBlip) && (end == first || FollowsOn(changes, end)))
                end += 2;
            if (end - first < 2 * LeastBlips)
            {
                first++;
                continue;
            }
            for (var index = first; index < end; index++)
                changes[index] = changes[index] with { Kind = ChangeKind.Flicker };
            first = end;
        }
    }

    private static bool IsBlip(List<StockChange> changes, int index, int longestSeconds)
    {
        if (index + 1 >= changes.Count)
            return false;
        var away = changes[index];
        var back = changes[index + 1];
        return away.Kind == ChangeKind.Unexplained
            && back.Kind == ChangeKind.Unexplained
            && back.Bikes == -away.Bikes
            && back.At - away.At <= longestSeconds;
    }

    /// <summary>Whether the blip at this index goes the same way as the one before, and comes soon after it.</summary>
    private static bool FollowsOn(List<StockChange> changes, int index) =>
        Math.Sign(changes[index].Bikes) == Math.Sign(changes[index - 2].Bikes)
        && changes[index].At - changes[index - 1].At <= LongestPauseSeconds;
}
