using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Finds the moves that drivers reported among the differences of a station's readings.</summary>
internal static class ReportedMoves
{
    /// <summary>How long after the driver's report a station may take to show a move.</summary>
    private const int LongestLagSeconds = 10 * Seconds.PerMinute;

    /// <param name="differences">For each reading. The moves are taken out of these.</param>
    /// <returns>The bikes that were taken out, by the index of the reading.</returns>
    public static Dictionary<int, int> Subtract(List<VanMove> moves, List<StationReading> readings, int[] differences)
    {
        var byVans = new Dictionary<int, int>();
        if (moves.Count == 0)
            return byVans;

        int[] before = [.. differences];
        var times = readings.ConvertAll(reading => reading.At);
        foreach (var move in moves)
            SubtractMove(move, readings, differences, FirstIndexFrom(move.Earliest, times));
        for (var index = 0; index < differences.Length; index++)
        {
            if (before[index] != differences[index])
                byVans[index] = before[index] - differences[index];
        }
        return byVans;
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
    private static void SubtractMove(VanMove move, List<StationReading> readings, int[] differences, int firstIndex)
    {
        var bikesLeft = move.Bikes;
        int? indexAfterReport = null;
        for (var index = firstIndex; index < differences.Length && bikesLeft != 0; index++)
        {
            var reading = readings[index];
            var isByRider = reading.Cause == ReadingCause.Rider;
            var isLate = reading.At > move.ReportedAt + LongestLagSeconds;
            if (isLate && (indexAfterReport is not null || isByRider))
                break;
            if (isByRider)
                continue;
            var bikesShown = Math.Clamp(differences[index], Math.Min(0, bikesLeft), Math.Max(0, bikesLeft));
            differences[index] -= bikesShown;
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
            differences[indexAfterReport.Value] -= bikesLeft;
    }
}
