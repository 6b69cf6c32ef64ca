using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies.Rosters;

/// <summary>The vans that can work a new roster on some days. They keep the shifts of their other days.</summary>
internal sealed class RosterFleet
{
    private readonly CityDefinition city;
    private readonly ShiftDays days;
    private readonly List<Van> available;

    /// <summary>The city's vans beyond the number allowed at once.</summary>
    private readonly List<Van> spare;

    /// <param name="vansAtOnce">If the city has fewer, vans of its commonest size are added.</param>
    public RosterFleet(CityDefinition city, ShiftDays days, int vansAtOnce)
    {
        this.city = city;
        this.days = days;
        List<Van> vans =
        [
            .. city.Vans.Select(van => FleetChange.WithoutShiftsOn(days, van)),
            .. FleetChange.NewVans(city).Take(vansAtOnce - city.Vans.Count),
        ];
        available = vans[..vansAtOnce];
        spare = vans[vansAtOnce..];
    }

    public bool CanWork(DayRoster roster) => roster.AssignTo(available, days) is not null;

    /// <summary>The city working a roster that <see cref="CanWork"/> accepts.</summary>
    public CityDefinition CityWith(DayRoster roster)
    {
        List<Van> vans = [.. roster.AssignTo(available, days)!, .. spare];
        var ownVans = vans[..city.Vans.Count];
        var extraVansInUse = vans[city.Vans.Count..].Where(van => van.Shifts.Count > 0);
        return city with { Vans = [.. ownVans, .. extraVansInUse] };
    }
}
