using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData;

internal static class CityMiddle
{
    /// <summary>The median latitude and longitude, which a few wrong positions cannot move far.</summary>
    public static Position Of(IReadOnlyList<Station> stations) =>
        new(
            Median(stations.Select(station => station.Position.Lat)),
            Median(stations.Select(station => station.Position.Lon))
        );

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
