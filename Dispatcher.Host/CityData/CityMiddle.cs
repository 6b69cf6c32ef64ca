using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData;

internal static class CityMiddle
{
    /// <summary>The median latitude and longitude, which a few wrong positions cannot move far.</summary>
    public static Position Of(IReadOnlyList<Position> positions) =>
        new(Median(positions.Select(position => position.Lat)), Median(positions.Select(position => position.Lon)));

    public static Position Of(IReadOnlyList<Station> stations) =>
        Of(stations.Select(station => station.Position).ToList());

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
