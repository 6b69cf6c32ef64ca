using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

/// <summary>The days on which a shift starts. A public holiday is only <see cref="Holiday"/>, on any weekday.</summary>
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

/// <summary>A recurring shift in local time. If its end is not after its start, it ends on the next day.</summary>
internal sealed record Shift(LocalTime From, LocalTime To, ShiftDays Days = ShiftDays.Every)
{
    /// <summary>Null if it has no break to plan.</summary>
    public BreakRule? Break { get; init; }

    public bool StartsOn(LocalDate date, CityCalendar calendar)
    {
        if (Days == ShiftDays.Every)
            return true;
        var weekday = (ShiftDays)(1 << ((int)date.DayOfWeek - 1));
        return Days.HasFlag(calendar.IsHoliday(date) ? ShiftDays.Holiday : weekday);
    }

    public Duty On(LocalDate date, CityCalendar calendar)
    {
        var endDate = To > From ? date : date.PlusDays(1);
        return new Duty(calendar.At(date + From), calendar.At(endDate + To));
    }

    /// <summary>Each time that it starts within some days.</summary>
    public IEnumerable<Duty> On(LocalDate firstDate, int days, CityCalendar calendar) =>
        Enumerable
            .Range(0, days)
            .Select(firstDate.PlusDays)
            .Where(date => StartsOn(date, calendar))
            .Select(date => On(date, calendar));
}
