using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Splits stations into groups that are too far apart to be one town.</summary>
internal static class StationGroups
{
    /// <summary>Stations that are this near are in one group.</summary>
    public const int NeighbourKm = 50;

    /// <summary>No fleet serves two groups that are farther apart than this.</summary>
    public const int FarthestKm = 1000;

    /// <summary>The largest group comes first. Of equal ones, the one nearest to the middle of all stations.</summary>
    public static List<List<Station>> Of(IReadOnlyList<Station> stations)
    {
        if (stations.Count == 0)
            return [];
        // One station stands for all in its square of about 1 km, so that a dense city needs few comparisons.
        var squares = stations
            .GroupBy(station => (Math.Round(station.Position.Lat, 2), Math.Round(station.Position.Lon, 2)))
            .Select(square => new Square(GlobePoint.Of(square.First().Position), [.. square]))
            .ToList();
        var groups = new List<List<Station>>();
        while (squares.Count > 0)
            groups.Add(TakeGroup(squares));
        var middle = CityMiddle.Of(stations);
        return [.. groups.OrderByDescending(group => group.Count).ThenBy(group => CityMiddle.Of(group).KmTo(middle))];
    }

    public static double KmBetween(IReadOnlyList<Station> one, IReadOnlyList<Station> other) =>
        CityMiddle.Of(one).KmTo(CityMiddle.Of(other));

    private static List<Station> TakeGroup(List<Square> squares)
    {
        List<Square> reached = [squares[^1]];
        squares.RemoveAt(squares.Count - 1);
        for (var next = 0; next < reached.Count; next++)
        {
            var point = reached[next].Point;
            var near = squares.Where(square => square.Point.KmTo(point) <= NeighbourKm).ToHashSet();
            if (near.Count > 0)
                squares.RemoveAll(near.Contains);
            reached.AddRange(near);
        }
        return [.. reached.SelectMany(square => square.Stations)];
    }

    private sealed record Square(GlobePoint Point, List<Station> Stations);
}
