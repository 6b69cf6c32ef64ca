using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Cities;

internal sealed record Van(string Id, int Capacity, IReadOnlyList<Shift> Shifts)
{
    /// <summary>The only <see cref="Station.Zone"/> that it works in, or null for the whole city.</summary>
    public string? Zone { get; init; }

    public bool Serves(Station station) =>
        Zone is null || Zone.Equals(station.Zone, StringComparison.OrdinalIgnoreCase);

    /// <summary>What the van takes from the depot at the start of a shift, if the depot has as many.</summary>
    public int StartingLoad => Capacity / 2;

    /// <summary>The duties that start on this date, earliest first.</summary>
    public IEnumerable<Duty> DutiesOn(LocalDate date, CityCalendar calendar) =>
        Shifts
            .Where(shift => shift.StartsOn(date, calendar))
            .Select(shift => shift.On(date, calendar))
            .Where(duty => duty.To > duty.From)
            .OrderBy(duty => duty.From);
}
