using System.Runtime.InteropServices;
using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>
/// Works out from the times of a city's readings how often it was polled, and when the record broke off. A record may
/// hold every poll or only the changes, so a silence alone does not tell.
/// </summary>
internal sealed class ReadingPattern
{
    private const int LongestPollSeconds = Seconds.PerHour;

    /// <summary>At least this share of the steps between a station's readings are one poll long.</summary>
    private const double ShortStepShare = 0.1;

    /// <summary>A silence is a gap if, on other days, those hours have more readings than this.</summary>
    private const int MostReadingsMissed = 50;

    private const int LongestSilenceSeconds = 7 * Seconds.PerDay;
    private const int ShortestGapSeconds = LongestPollSeconds;
    private const int ShortestGapPolls = 3;

    /// <summary>Fewer days than this do not show which hours are quiet.</summary>
    private const int LeastDaysToCompare = 3;

    /// <summary>After a quiet time, stations report one by one. After a slow poll, this many do at once.</summary>
    private const int LeastReadingsOfPoll = 4;

    private readonly long[] stepsByLength = new long[LongestPollSeconds + 1];

    /// <summary>By the number of the minute since 1970.</summary>
    private readonly Dictionary<long, MinuteReadings> minutes = [];

    public void Add(List<StationReading> ofOneStation)
    {
        for (var index = 0; index < ofOneStation.Count; index++)
        {
            var reading = ofOneStation[index];
            var step = index > 0 ? reading.At - ofOneStation[index - 1].At : 0;
            if (reading.Cause != ReadingCause.Unknown)
                stepsByLength[0]++;
            else if (step > 0)
                stepsByLength[Math.Min(step, LongestPollSeconds)]++;

            var number = reading.At.UnixSeconds / Seconds.PerMinute;
            ref var minute = ref CollectionsMarshal.GetValueRefOrAddDefault(minutes, number, out var exists);
            minute = exists
                ? new(minute.Count + 1, Moment.Min(minute.First, reading.At), Moment.Max(minute.Last, reading.At))
                : new(Count: 1, reading.At, reading.At);
        }
    }

    public Polls Polls()
    {
        var usual = PollSeconds();
        var ordered = MinutesInOrder();
        var slow = new Dictionary<long, int>();
        foreach (var (before, after) in ordered.Zip(ordered.Skip(1)))
        {
            var silence = after.First - before.Last;
            var isSlow = usual > 0 && silence > usual + Seconds.PerMinute && silence <= LongestPollSeconds;
            if (isSlow && after.Count >= LeastReadingsOfPoll)
                slow[after.First.UnixSeconds / Seconds.PerMinute] = (int)silence;
        }
        return new Polls(usual, slow);
    }

    /// <summary>Zero if stations report each change as it happens.</summary>
    private int PollSeconds()
    {
        var stepsLeft = ShortStepShare * stepsByLength.Sum();
        for (var seconds = 0; seconds < LongestPollSeconds; seconds++)
        {
            stepsLeft -= stepsByLength[seconds];
            if (stepsLeft <= 0)
                return seconds;
        }
        return LongestPollSeconds;
    }

    public WatchedTime WatchedTime(CityCalendar calendar)
    {
        var watched = new WatchedTime(calendar);
        if (minutes.Count == 0)
            return watched;

        var ordered = MinutesInOrder();
        var dayCount = ordered.Select(minute => calendar.DateOf(minute.First)).Distinct().Count();
        var usualReadings = new double[DayRates.Slots];
        foreach (var minute in ordered)
        {
            var slot = SlotOfDay(minute.First.UnixSeconds / DayRates.SlotSeconds);
            usualReadings[slot] += (double)minute.Count / dayCount;
        }
        var shortestGap = Math.Max(ShortestGapSeconds, ShortestGapPolls * PollSeconds());

        // A record of changes may begin after a quiet night, and end before one.
        var firstMidnight = calendar.StartOf(calendar.DateOf(ordered[0].First));
        var from = IsQuietEdge(firstMidnight, ordered[0].First) ? firstMidnight : ordered[0].First;
        foreach (var (before, after) in ordered.Zip(ordered.Skip(1)))
        {
            if (!IsGap(before.Last, after.First))
                continue;
            watched.Add(new TimeRange(from, before.Last));
            from = after.First;
        }
        var lastMidnight = calendar.StartOf(calendar.DateOf(ordered[^1].Last).PlusDays(1));
        watched.Add(new TimeRange(from, IsQuietEdge(ordered[^1].Last, lastMidnight) ? lastMidnight : ordered[^1].Last));
        return watched;

        bool IsQuietEdge(Moment start, Moment end) =>
            dayCount >= LeastDaysToCompare && end - start <= Seconds.PerDay / 3 && !IsGap(start, end);

        bool IsGap(Moment start, Moment end) =>
            end - start > LongestSilenceSeconds
            || (end - start > shortestGap && ReadingsMissed(start, end, usualReadings) > MostReadingsMissed);
    }

    private static double ReadingsMissed(Moment start, Moment end, double[] usualReadings)
    {
        var missed = 0.0;
        var endSlot = end.UnixSeconds / DayRates.SlotSeconds;
        for (var slot = start.UnixSeconds / DayRates.SlotSeconds + 1; slot < endSlot; slot++)
            missed += usualReadings[SlotOfDay(slot)];
        return missed;
    }

    private static int SlotOfDay(long slotNumber) =>
        (int)((slotNumber % DayRates.Slots + DayRates.Slots) % DayRates.Slots);

    private List<MinuteReadings> MinutesInOrder() => [.. minutes.Values.OrderBy(minute => minute.First.UnixSeconds)];

    private readonly record struct MinuteReadings(int Count, Moment First, Moment Last);
}
