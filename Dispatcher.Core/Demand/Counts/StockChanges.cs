using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Takes the differences of a station's readings, and sets apart what the record itself explains.</summary>
internal static class StockChanges
{
    /// <summary>A reading this soon after a gap may hold what happened in it. A later one does not.</summary>
    private const int AfterGapSeconds = 15 * Seconds.PerMinute;

    /// <summary>If this share of the changes shows in the free stands too, the free stands can be trusted.</summary>
    private const double MirroredShare = 0.75;

    private const int LeastChangesToTrustStands = 20;

    public static List<StockChange> Between(StationHistory station)
    {
        var readings = station.Readings;
        var standsTellBroken = StandsTellBroken(readings);
        var differences = new int[readings.Count];
        for (var index = 1; index < readings.Count; index++)
            differences[index] = BikesComeOrGone(readings[index - 1], readings[index], standsTellBroken);
        var byVans = ReportedMoves.Subtract(station.Moves, readings, differences);

        var changes = new List<StockChange>();
        var ranges = station.Watched.Ranges;
        var range = 0;
        for (var index = 1; index < readings.Count; index++)
        {
            var before = readings[index - 1];
            var after = readings[index];
            while (range + 1 < ranges.Count && ranges[range + 1].From <= after.At)
                range++;
            if (after.Bikes == before.Bikes && differences[index] == 0 && !byVans.ContainsKey(index))
                continue;
            var isExact = after.Cause != ReadingCause.Unknown;
            var within = isExact ? 0 : (int)Math.Min(station.Polls.SecondsBefore(after.At), after.At - before.At);
            var vanBikes = byVans.Count > 0 ? byVans.GetValueOrDefault(index) : 0;
            var brokenBikes = after.Bikes - before.Bikes - differences[index] - vanBikes;
            if (brokenBikes != 0 && !before.IsOutOfService && !after.IsOutOfService)
                changes.Add(new StockChange(after.At, within, brokenBikes, ChangeKind.Broken));
            if (vanBikes != 0)
                changes.Add(new StockChange(after.At, within, vanBikes, ChangeKind.Van));
            if (differences[index] == 0)
                continue;
            var isAfterGap = range > 0 && IsAfterGap(before, after, ranges[range].From);
            changes.Add(
                new(after.At, within, differences[index], KindOf(before, after, differences[index], isAfterGap))
            );
        }
        return changes;
    }

    private static bool IsAfterGap(StationReading before, StationReading after, Moment gapEnd) =>
        before.At < gapEnd - AfterGapSeconds && after.At <= gapEnd + AfterGapSeconds;

    private static ChangeKind KindOf(StationReading before, StationReading after, int bikes, bool isAfterGap)
    {
        if (before.IsOutOfService || after.IsOutOfService || after.Cause == ReadingCause.NewStart)
            return ChangeKind.Unwatched;
        var isUnwatched = isAfterGap || after.At - before.At > StationHistory.LongestSilenceSeconds;
        return after.Cause switch
        {
            ReadingCause.Rider when Math.Abs(bikes) == 1 || !isUnwatched => ChangeKind.Rider,
            ReadingCause.Van => ChangeKind.Van,
            _ => isUnwatched ? ChangeKind.Unwatched : ChangeKind.Unexplained,
        };
    }

    /// <summary>
    /// A bike that is locked or unlocked stays where it is. One that comes back broken is a return. One that leaves
    /// broken is no rental.
    /// </summary>
    private static int BikesComeOrGone(StationReading before, StationReading after, bool standsTellBroken)
    {
        var bikes = after.Bikes - before.Bikes;
        var broken = after.Broken - before.Broken;
        if (standsTellBroken && after.Cause == ReadingCause.Unknown && before.FreeStands > 0 && after.FreeStands > 0)
        {
            // Only as far as both agree, because a stand may break too.
            var standsTaken = before.FreeStands - after.FreeStands;
            return Math.Clamp(bikes, Math.Min(0, standsTaken), Math.Max(0, standsTaken));
        }
        var total = bikes + broken;
        if (broken < 0 && total < 0)
            return Math.Min(0, bikes);
        return total;
    }

    /// <summary>Whether the source counts no broken bikes, but its free stands show when a bike really moved.</summary>
    private static bool StandsTellBroken(List<StationReading> readings)
    {
        var changes = 0;
        var mirrored = 0;
        for (var index = 1; index < readings.Count; index++)
        {
            if (readings[index].Broken > 0)
                return false;
            var bikes = readings[index].Bikes - readings[index - 1].Bikes;
            if (bikes == 0)
                continue;
            changes++;
            if (readings[index].FreeStands - readings[index - 1].FreeStands == -bikes)
                mirrored++;
        }
        return changes >= LeastChangesToTrustStands && mirrored >= MirroredShare * changes;
    }
}
