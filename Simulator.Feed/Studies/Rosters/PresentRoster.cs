using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>The part of a city's roster that a study changes.</summary>
internal static class PresentRoster
{
    private const int DefaultShiftMinutes = 8 * ShiftSpan.MinutesPerHour;

    /// <summary>
    /// The shifts of the typical day, and the days on which all of them are worked. If it has none, the days
    /// that have none, so that the other days keep their shifts.
    /// </summary>
    public static (DayRoster Roster, ShiftDays Days) Of(VariantRunner runner)
    {
        var shifts = runner.TypicalShifts.ToList();
        var days = ShiftDays.Every;
        foreach (var shift in shifts)
            days &= shift.Days;
        if (shifts.Count == 0)
        {
            foreach (var other in runner.Forecast.City.Vans.SelectMany(van => van.Shifts))
                days &= ~other.Days;
        }
        return (new DayRoster(shifts.Select(ShiftSpan.Of)), days);
    }

    /// <summary>The minutes of each shift, or of a usual one if there is none.</summary>
    public static IEnumerable<int> ShiftLengths(DayRoster roster) =>
        roster.Shifts.Select(shift => shift.Minutes).DefaultIfEmpty(DefaultShiftMinutes);
}
