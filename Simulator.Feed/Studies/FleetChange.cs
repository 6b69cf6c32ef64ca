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

    public static CityDefinition ReplaceVans(CityDefinition city, IReadOnlyList<Van> vans)
    {
        var depotBikes = Math.Max(city.Depot.Bikes, vans.Sum(van => van.StartingLoad));
        return city with { Vans = vans, Depot = city.Depot with { Bikes = depotBikes } };
    }
}
