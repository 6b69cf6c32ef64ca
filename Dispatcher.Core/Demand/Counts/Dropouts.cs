using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>
/// Finds where one station drops out of a record that lists it at every poll. A station is often emptied before it is
/// taken away, and its last count would show it as empty for days. In a record of changes, a silence tells nothing.
/// </summary>
internal sealed class Dropouts
{
    private const int ShortestSilenceSeconds = 2 * Seconds.PerHour;
    private const int LeastRepeatsMissed = 6;
    private const int LeastRepeats = 20;

    /// <summary>The hours in which any station has a reading, by their number since 1970.</summary>
    private readonly HashSet<long> hoursHeard = [];

    private long readingCount;
    private long repeatCount;

    /// <summary>Some records of changes repeat a count now and then, but not for most of their rows.</summary>
    private bool HoldsEveryPoll => 2 * repeatCount > readingCount;

    /// <summary>Every station is added before any is marked.</summary>
    public void Add(List<StationReading> ofOneStation)
    {
        readingCount += ofOneStation.Count;
        for (var index = 0; index < ofOneStation.Count; index++)
        {
            var hour = HourOf(ofOneStation[index].At);
            if (index == 0 || hour != HourOf(ofOneStation[index - 1].At))
                hoursHeard.Add(hour);
            if (index > 0 && IsRepeat(ofOneStation[index - 1], ofOneStation[index]))
                repeatCount++;
        }
    }

    /// <summary>Adds a reading that is out of service where each dropout begins.</summary>
    public void Mark(List<StationReading> readings, Moment recordEnd)
    {
        if (!HoldsEveryPoll)
            return;
        var silent = Enumerable.Range(0, readings.Count).Where(IsBeforeSilence).ToList();
        if (silent.Count == 0 || RepeatSeconds(readings) is not { } repeatSeconds)
            return;

        // From the last, so that the other indices stay right.
        foreach (var index in Enumerable.Reverse(silent))
        {
            var last = readings[index];
            if (EndOf(index) - last.At <= LeastRepeatsMissed * repeatSeconds || !OthersGoOn(last.At, EndOf(index)))
                continue;
            var unknown = last with
            {
                At = last.At + repeatSeconds,
                IsOutOfService = true,
                Cause = ReadingCause.Unknown,
            };
            readings.Insert(index + 1, unknown);
        }

        Moment EndOf(int index) => index + 1 < readings.Count ? readings[index + 1].At : recordEnd;

        // After a still longer silence the count is not believed in any record.
        bool IsBeforeSilence(int index) =>
            EndOf(index) - readings[index].At is > ShortestSilenceSeconds and <= StationHistory.LongestSilenceSeconds;
    }

    private static long HourOf(Moment moment) => moment.UnixSeconds / Seconds.PerHour;

    private static bool IsRepeat(StationReading before, StationReading after) =>
        after.At > before.At && after == before with { At = after.At };

    /// <returns>The median time after which an unchanged count comes again. Null if that is rare.</returns>
    private static long? RepeatSeconds(List<StationReading> readings)
    {
        var steps = readings
            .Zip(readings.Skip(1))
            .Where(pair => IsRepeat(pair.First, pair.Second))
            .Select(pair => pair.Second.At - pair.First.At)
            .Order()
            .ToList();
        return steps.Count >= LeastRepeats && 4 * steps.Count >= readings.Count ? steps[steps.Count / 2] : null;
    }

    private bool OthersGoOn(Moment from, Moment to)
    {
        var hoursBetween = (int)(HourOf(to) - HourOf(from) - 1);
        var heard = Enumerable.Range(1, hoursBetween).Count(hour => hoursHeard.Contains(HourOf(from) + hour));
        return 2 * heard > hoursBetween;
    }
}
