using System.Numerics;
using BikeDispatch.Cities;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Programs.Protocol;

/// <summary>The <c>city</c> line: what stays the same all through a scenario.</summary>
internal static class CityLine
{
    public static byte[] Of(City city)
    {
        var definition = city.Definition;
        var costs = definition.Costs;
        return Lines.Write(
            new
            {
                Type = "city",
                city.Name,
                TimeZone = city.Calendar.Zone.Id,
                Depot = new { city.Depot.Position.Lat, city.Depot.Position.Lon },
                Stations = city.Stations.Select(StationOf),
                Vans = city.Vans.Select(VanOf),
                Costs = new
                {
                    costs.LostRental,
                    costs.LostReturn,
                    costs.HourEmpty,
                    costs.HourFull,
                    costs.Km,
                    costs.Stop,
                },
                ServiceRules = definition.ServiceRules.Select((rule, index) => RuleOf(rule, index, city)),
                Travel = new
                {
                    definition.Travel.SpeedKmh,
                    definition.Travel.Detour,
                    Roads = definition.Roads.Select(road => RoadOf(road, city)),
                },
            }
        );
    }

    private static object StationOf(Station station) =>
        new
        {
            station.Id,
            station.Name,
            station.Position.Lat,
            station.Position.Lon,
            station.Capacity,
            station.Weight,
            Zone = ZoneOf(station.Zone),
        };

    private static object VanOf(Van van) =>
        new
        {
            van.Id,
            van.Capacity,
            Zone = ZoneOf(van.Zone),
            Shifts = van.Shifts.Select(HoursOf),
        };

    /// <summary>Zones match in any case. In one case, a program can simply compare them.</summary>
    private static string? ZoneOf(string? zone) => zone?.ToLowerInvariant();

    private static object RuleOf(ServiceRule rule, int index, City city) =>
        new
        {
            rule.Name,
            Hours = HoursOf(rule.Hours),
            rule.GraceSeconds,
            rule.FinePerHour,
            Clusters = city
                .RuleClusters.All.Where(cluster => cluster.Rule == index)
                .Select(cluster => cluster.Stations.Select(city.IdOf)),
        };

    private static object HoursOf(Shift hours) =>
        new
        {
            From = $"{hours.From:HH:mm}",
            To = $"{hours.To:HH:mm}",
            Days = Enum.GetValues<ShiftDays>()
                .Where(day => BitOperations.IsPow2((int)day) && hours.Days.HasFlag(day))
                .Select(WireName<ShiftDays>.Of),
        };

    /// <summary>A list with no keys, because a city may have a million.</summary>
    private static object[] RoadOf(Road road, City city) =>
        [city.IdOf(road.From), city.IdOf(road.To), road.Seconds, road.Km];
}
