using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

internal sealed record Van(string Id, int Capacity, IReadOnlyList<Shift> Shifts)
{
    /// <summary>The only <see cref="Station.Zone"/> that it works in, or null for the whole city.</summary>
    public string? Zone { get; init; }

    /// <summary>What the van takes from the depot at the start of a shift, if the depot has as many.</summary>
    public int StartingLoad => Capacity / 2;

    public bool Serves(Station station) =>
        Zone is null || Zone.Equals(station.Zone, StringComparison.OrdinalIgnoreCase);

    /// <summary>The breaks of the shifts that start within some days.</summary>
    public IEnumerable<BreakWindow> BreaksOn(LocalDate firstDate, int days, CityCalendar calendar) =>
        from date in Enumerable.Range(0, days).Select(firstDate.PlusDays)
        from shift in Shifts
        where shift.Break is not null && shift.StartsOn(date, calendar)
        select shift.Break!.In(shift, date, calendar);

    /// <summary>The bikes to start a shift with. Those that it kept on board stay there.</summary>
    public int StartingLoadWith(int bikesOnBoard, int depotBikes) =>
        Math.Max(bikesOnBoard, Math.Min(StartingLoad, bikesOnBoard + depotBikes));

    /// <summary>The duties that start within some days, earliest first.</summary>
    public IEnumerable<Duty> DutiesOn(LocalDate firstDate, int days, CityCalendar calendar) =>
        Shifts
            .SelectMany(shift => shift.On(firstDate, days, calendar))
            .Where(duty => duty.To > duty.From)
            .OrderBy(duty => duty.From);
}
