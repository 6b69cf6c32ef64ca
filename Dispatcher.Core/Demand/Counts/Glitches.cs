using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Finds the counts that a feed got wrong, and marks them as out of service.</summary>
internal sealed class Glitches
{
    /// <summary>Stations that fall to zero within this time do so together.</summary>
    private const int TogetherSeconds = 5 * Seconds.PerMinute;

    private const int LeastStationsTogether = 3;
    private const int LeastMeanFall = 3;

    private const int LeastSpike = 5;

    /// <summary>Riders may have changed the stock by this much while the count was wrong.</summary>
    private const int MostLeftAfterSpike = 2;

    private const int LongestSpikeSeconds = 15 * Seconds.PerMinute;
    private const int LongestFalseZeroSeconds = 2 * Seconds.PerHour;

    /// <summary>By the number of the period of <see cref="TogetherSeconds"/> since 1970.</summary>
    private readonly Dictionary<long, (int Stations, long Bikes)> fallsToZero = [];

    private int stationsWithBikes;

    /// <summary>Every station is added before any is marked.</summary>
    public void Add(List<StationReading> ofOneStation)
    {
        if (ofOneStation.Exists(reading => reading.Bikes > 0))
            stationsWithBikes++;
        for (var index = 1; index < ofOneStation.Count; index++)
        {
            var before = ofOneStation[index - 1];
            var reading = ofOneStation[index];
            if (!IsFallToZero(before, reading))
                continue;
            var falls = fallsToZero.GetValueOrDefault(PeriodOf(reading));
            fallsToZero[PeriodOf(reading)] = (falls.Stations + 1, falls.Bikes + before.Bikes);
        }
    }

    public void Mark(List<StationReading> readings, int pollSeconds)
    {
        var isInBlackout = false;
        for (var index = 0; index < readings.Count; index++)
        {
            var reading = readings[index];
            isInBlackout = reading.Bikes == 0 && (isInBlackout || StartsBlackout(readings, index));
            // A station that is out of contact often shows no bike and no stand.
            var showsNothing = reading is { Bikes: 0, FreeStands: 0, Broken: 0 };
            if (isInBlackout || showsNothing)
                readings[index] = reading with { IsOutOfService = true };
        }
        for (var index = 1; index < readings.Count; index++)
        {
            var end = SpikeEnd(readings, index, pollSeconds);
            for (var wrong = index; wrong < end; wrong++)
                readings[wrong] = readings[wrong] with { IsOutOfService = true };
        }
    }

    private static bool IsFallToZero(StationReading before, StationReading reading) =>
        reading is { Bikes: 0, Cause: ReadingCause.Unknown } && before.Bikes > 0;

    private static long PeriodOf(StationReading reading) => reading.At.UnixSeconds / TogetherSeconds;

    /// <summary>A spike is a jump that the next change soon takes back.</summary>
    /// <returns>The index of the first good reading after it, or <paramref name="index"/> if there is none.</returns>
    private static int SpikeEnd(List<StationReading> readings, int index, int pollSeconds)
    {
        var before = readings[index - 1];
        var spike = readings[index];
        if (Math.Abs(spike.Bikes - before.Bikes) < LeastSpike || before.IsOutOfService)
            return index;

        var longest = Math.Max(spike.Bikes == 0 ? LongestFalseZeroSeconds : LongestSpikeSeconds, pollSeconds);
        for (var next = index + 1; next < readings.Count && readings[next].At - spike.At <= longest; next++)
        {
            var after = readings[next];
            if (after.Bikes == spike.Bikes)
                continue;
            var isUnexplained = spike.Cause == ReadingCause.Unknown && after.Cause == ReadingCause.Unknown;
            return isUnexplained && Math.Abs(after.Bikes - before.Bikes) <= MostLeftAfterSpike ? next : index;
        }
        return index;
    }

    /// <summary>Whether half of the city lost all its bikes at once.</summary>
    private bool StartsBlackout(List<StationReading> readings, int index)
    {
        if (index == 0 || !IsFallToZero(readings[index - 1], readings[index]))
            return false;
        var falls = fallsToZero.GetValueOrDefault(PeriodOf(readings[index]));
        return falls.Stations >= LeastStationsTogether
            && 2 * falls.Stations >= stationsWithBikes
            && falls.Bikes >= (long)LeastMeanFall * falls.Stations;
    }
}
