using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>What the studies that give a city other vans have in common.</summary>
internal static class FleetChange
{
    public const string DepotAssumption = "The depot is topped up where needed, so that every van starts half loaded.";

    private const int PapersVanCapacity = 14;

    public static int CommonestCapacity(CityDefinition city)
    {
        if (city.Vans.Count == 0)
            return PapersVanCapacity;
        return city.Vans.CountBy(van => van.Capacity).MaxBy(vansOfSize => vansOfSize.Value).Key;
    }

    /// <summary>An endless supply of vans of the city's commonest size, with no shifts and with unused ids.</summary>
    public static IEnumerable<Van> NewVans(CityDefinition city)
    {
        var takenIds = city.Vans.Select(van => van.Id);
        var freeIds = Enumerable.InfiniteSequence(start: 1, step: 1).Select(number => $"van-{number}").Except(takenIds);
        return freeIds.Select(id => new Van(id, CommonestCapacity(city), Shifts: []));
    }

    public static Van WithoutShiftsOn(ShiftDays days, Van van)
    {
        var shifts = van.Shifts.Select(shift => shift with { Days = shift.Days & ~days });
        return van with { Shifts = [.. shifts.Where(shift => shift.Days != 0)] };
    }

    public static CityDefinition ReplaceVans(CityDefinition city, IReadOnlyList<Van> vans)
    {
        var depotBikes = Math.Max(city.Depot.Bikes, vans.Sum(van => van.StartingLoad));
        return city with { Vans = vans, Depot = city.Depot with { Bikes = depotBikes } };
    }
}
