using BikeDispatch.Demand.Fitting;
using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>How long a city's counts were apart. A job that saves a feed is often late at certain hours.</summary>
/// <param name="UsualSeconds">Zero if stations report each change as it happens.</param>
/// <param name="SlowByMinute">The seconds of each longer poll, by the number of its last minute since 1970.</param>
internal sealed record Polls(int UsualSeconds, Dictionary<long, int> SlowByMinute)
{
    public int SecondsBefore(Moment reading) =>
        SlowByMinute.GetValueOrDefault(reading.UnixSeconds / Seconds.PerMinute, UsualSeconds);

    /// <summary>For each slot of the local day, the mean length of the poll in which a rider comes.</summary>
    public double[] MeanSecondsBySlot(CityCalendar calendar, int days)
    {
        var means = Enumerable.Repeat((double)UsualSeconds, DayRates.Slots).ToArray();
        var slots = new LocalSlots(calendar);
        var minutesPerSlot = (double)Math.Max(1, days) * RecordedDay.SlotMinutes;
        foreach (var (lastMinute, seconds) in SlowByMinute)
        {
            var added = (seconds - UsualSeconds) / minutesPerSlot;
            for (var minute = lastMinute - seconds / Seconds.PerMinute; minute < lastMinute; minute++)
                means[slots.Of(new Moment(minute * Seconds.PerMinute)).Slot] += added;
        }
        return means;
    }
}
