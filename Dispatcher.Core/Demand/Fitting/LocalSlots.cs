using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>A quarter of an hour on the city's clock.</summary>
/// <param name="IsWorkingDay">False on a weekend or a public holiday.</param>
internal sealed record LocalSlot(LocalDate Date, int Slot, bool IsWorkingDay);

/// <summary>Finds a moment's local slot. It remembers them, which saves converting millions of times.</summary>
internal sealed class LocalSlots(CityCalendar calendar)
{
    /// <summary>By the number of the slot since 1970.</summary>
    private readonly Dictionary<long, LocalSlot> known = [];

    private long lastNumber;
    private LocalSlot? last;

    public LocalSlot Of(Moment at)
    {
        var number = at.UnixSeconds / DayRates.SlotSeconds;
        if (last is not null && number == lastNumber)
            return last;

        if (!known.TryGetValue(number, out last))
        {
            var local = calendar.LocalTimeOf(at);
            var isWorkingDay = calendar.KindOf(local.Date) == DayKind.Working;
            last = new LocalSlot(local.Date, DayRates.SlotOf(local.TimeOfDay), isWorkingDay);
            known[number] = last;
        }
        lastNumber = number;
        return last;
    }
}
