using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>One station's readings and the vans' moves there. What the vans do not explain is the riders'.</summary>
internal sealed class StationRecord
{
    /// <summary>How long after the driver's report a station may take to show a move.</summary>
    private const int LongestLagSeconds = 10 * Seconds.PerMinute;

    /// <summary>In order of time.</summary>
    public List<StationReading> Readings { get; } = [];

    public List<VanMove> Moves { get; } = [];

    /// <summary>The bikes in the last reading before this time, or else in the first. Null if there is none.</summary>
    public int? BikesAt(Moment moment)
    {
        if (Readings.Count == 0)
            return null;
        var lastBefore = Readings.FindLastIndex(reading => reading.At < moment);
        return Readings[Math.Max(0, lastBefore)].Bikes;
    }

    /// <summary>
    /// Above zero, returns; below, rentals. A rental and a return between the same two readings hide each other.
    /// </summary>
    public IEnumerable<(Moment At, int Bikes)> ChangesByRiders()
    {
        var changes = new int[Readings.Count];
        for (var index = 1; index < changes.Length; index++)
            changes[index] = ChangeBetween(Readings[index - 1], Readings[index]);
        var times = Readings.ConvertAll(reading => reading.At);
        foreach (var move in Moves)
            SubtractMove(move, changes, FirstIndexFrom(move.Earliest, times));
        for (var index = 1; index < changes.Length; index++)
        {
            if (IsChangeByRiders(Readings[index - 1], Readings[index], changes[index]))
                yield return (times[index], changes[index]);
        }
    }

    /// <summary>A bike that comes back broken is a return too.</summary>
    private static int ChangeBetween(StationReading before, StationReading after)
    {
        var returnedBroken = after.Cause == StatusCause.Return ? after.Broken - before.Broken : 0;
        return after.Bikes - before.Bikes + returnedBroken;
    }

    private static bool IsChangeByRiders(StationReading before, StationReading after, int change)
    {
        if (change == 0 || !before.InService || !after.InService || after.Cause == StatusCause.Van)
            return false;
        return !after.AfterGap || (after.IsCausedByRider && Math.Abs(change) == 1);
    }

    /// <summary>The index of the first time that is not before the moment.</summary>
    private static int FirstIndexFrom(Moment moment, List<Moment> times)
    {
        var found = times.BinarySearch(moment);
        var index = found < 0 ? ~found : found;
        while (index > 0 && times[index - 1] >= moment)
            index--;
        return index;
    }

    /// <summary>The station may show a move before the driver reports it, or some minutes after.</summary>
    private void SubtractMove(VanMove move, int[] changes, int firstIndex)
    {
        var bikesLeft = move.Bikes;
        int? indexAfterReport = null;
        for (var index = firstIndex; index < changes.Length && bikesLeft != 0; index++)
        {
            var reading = Readings[index];
            var isLate = reading.At > move.ReportedAt + LongestLagSeconds;
            if (isLate && (indexAfterReport is not null || reading.IsCausedByRider))
                break;
            if (reading.IsCausedByRider)
                continue;
            var bikesShown = Math.Clamp(changes[index], Math.Min(0, bikesLeft), Math.Max(0, bikesLeft));
            changes[index] -= bikesShown;
            bikesLeft -= bikesShown;
            if (reading.At < move.ReportedAt)
                continue;
            if (indexAfterReport is null || bikesShown != 0)
                indexAfterReport = index;
            if (bikesLeft != move.Bikes)
                break;
        }
        // Riders who went the other way within the same poll hid the rest of the move.
        // But a move of which nothing shows may never have happened.
        if (indexAfterReport is not null && bikesLeft != move.Bikes)
            changes[indexAfterReport.Value] -= bikesLeft;
    }
}
