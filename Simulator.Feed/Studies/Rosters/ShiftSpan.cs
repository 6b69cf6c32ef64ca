using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>The time of a shift, with no van and no days. It may end on the next day.</summary>
/// <param name="Start">In minutes after midnight.</param>
internal readonly record struct ShiftSpan(int Start, int Minutes)
{
    public const int MinutesPerHour = 60;
    public const int MinutesPerDay = Seconds.PerDay / Seconds.PerMinute;

    public int End => Start + Minutes;

    public static ShiftSpan Of(Shift shift)
    {
        var start = MinuteOf(shift.From);
        var end = MinuteOf(shift.To);
        if (end <= start)
            end += MinutesPerDay;
        return new ShiftSpan(start, end - start);
    }

    public Shift ToShift(ShiftDays days) =>
        new(LocalTime.Midnight.PlusMinutes(Start), LocalTime.Midnight.PlusMinutes(End), days);

    /// <summary>Whether the two are ever on duty together, when both are worked every day.</summary>
    public bool Overlaps(ShiftSpan other) => MinutesUntil(other) < Minutes || other.MinutesUntil(this) < other.Minutes;

    /// <summary>Whether this one is still on duty when the other starts on the next day.</summary>
    public bool RunsInto(ShiftSpan nextDay) => End - MinutesPerDay > nextDay.Start % MinutesPerDay;

    private static int MinuteOf(LocalTime time) => time.Hour * MinutesPerHour + time.Minute;

    /// <summary>From this one's start, forwards round the clock to the other's.</summary>
    private int MinutesUntil(ShiftSpan other) =>
        ((other.Start - Start) % MinutesPerDay + MinutesPerDay) % MinutesPerDay;
}
