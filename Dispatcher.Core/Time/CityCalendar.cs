using NodaTime;

namespace BikeDispatch.Time;

/// <summary>The paper's three kinds of day. A public holiday counts as a Sunday.</summary>
internal enum DayKind
{
    Working,
    Saturday,
    Sunday,
}

/// <summary>A city's wall clock and its public holidays.</summary>
internal sealed class CityCalendar(DateTimeZone zone, Func<LocalDate, bool> isHoliday)
{
    public DateTimeZone Zone => zone;

    public bool IsHoliday(LocalDate date) => isHoliday(date);

    public DayKind KindOf(LocalDate date)
    {
        if (date.DayOfWeek == IsoDayOfWeek.Sunday || isHoliday(date))
            return DayKind.Sunday;
        return date.DayOfWeek == IsoDayOfWeek.Saturday ? DayKind.Saturday : DayKind.Working;
    }

    public LocalDateTime LocalTimeOf(Moment moment) => moment.ToInstant().InZone(zone).LocalDateTime;

    public LocalDate DateOf(Moment moment) => LocalTimeOf(moment).Date;

    public Moment StartOf(LocalDate date) => At(date.AtMidnight());

    /// <summary>A time that a clock change repeats is its first occurrence; one that it skips moves forward.</summary>
    public Moment At(LocalDateTime local) => Moment.Of(zone.AtLeniently(local).ToInstant());
}
