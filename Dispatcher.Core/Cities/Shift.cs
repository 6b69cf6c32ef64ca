using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

/// <summary>The days on which a shift starts. A public holiday is only <see cref="Holiday"/>, whatever its weekday.</summary>
[Flags]
internal enum ShiftDays
{
    Mon = 1,
    Tue = 2,
    Wed = 4,
    Thu = 8,
    Fri = 16,
    Sat = 32,
    Sun = 64,
    Holiday = 128,
    Weekdays = Mon | Tue | Wed | Thu | Fri,
    Every = Weekdays | Sat | Sun | Holiday,
}

/// <summary>A recurring shift in local time. If <paramref name="To"/> is not after <paramref name="From"/>, it ends next day.</summary>
internal sealed record Shift(LocalTime From, LocalTime To, ShiftDays Days = ShiftDays.Every)
{
    public bool StartsOn(LocalDate date, CityCalendar calendar) =>
        Days == ShiftDays.Every
        || Days.HasFlag(calendar.IsHoliday(date) ? ShiftDays.Holiday : (ShiftDays)(1 << ((int)date.DayOfWeek - 1)));

    public Duty On(LocalDate date, CityCalendar calendar) =>
        new(calendar.At(date + From), calendar.At((To > From ? date : date.PlusDays(1)) + To));
}

/// <summary>One occurrence of a shift.</summary>
internal readonly record struct Duty(Moment From, Moment To);
