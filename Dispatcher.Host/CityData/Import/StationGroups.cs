using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Splits stations into groups that are too far apart to be one town.</summary>
internal static class StationGroups
{
    /// <summary>Stations that are this near are in one group.</summary>
    public const int NeighbourKm = 50;

    /// <summary>No fleet serves two groups that are farther apart than this.</summary>
    public const int FarthestKm = 1000;

    /// <summary>A gap this wide parts two towns, because hardly anyone cycles across it.</summary>
    private const int TownGapKm = 5;

    /// <summary>Fewer stations beyond a gap are an outskirt of the nearest town.</summary>
    private const int FewestInTown = 20;

    /// <summary>The largest group comes first. Of equal ones, the one nearest to the middle of all stations.</summary>
    public static List<List<Station>> Of(IReadOnlyList<Station> stations) => Split(stations, NeighbourKm);

    /// <summary>The groups, each split further if it holds several towns. The largest comes first.</summary>
    public static List<List<Station>> Towns(IReadOnlyList<Station> stations) =>
        [.. Of(stations).SelectMany(TownsIn).OrderByDescending(town => town.Count)];

    public static double KmBetween(IReadOnlyList<Station> one, IReadOnlyList<Station> other) =>
        CityMiddle.Of(one).KmTo(CityMiddle.Of(other));

    private static List<List<Station>> TownsIn(List<Station> group)
    {
        var parts = Split(group, TownGapKm);
        var towns = parts.FindAll(part => part.Count >= FewestInTown);
        if (towns.Count < 2)
            return [group];
        var middles = towns.ConvertAll(CityMiddle.Of);
        foreach (var outskirt in parts.Where(part => part.Count < FewestInTown))
        {
            var nearest = middles.MinBy(CityMiddle.Of(outskirt).KmTo);
            towns[middles.IndexOf(nearest)].AddRange(outskirt);
        }
        return towns;
    }

    private static List<List<Station>> Split(IReadOnlyList<Station> stations, int gapKm)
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
            groups.Add(TakeGroup(squares, gapKm));
        var middle = CityMiddle.Of(stations);
        return [.. groups.OrderByDescending(group => group.Count).ThenBy(group => CityMiddle.Of(group).KmTo(middle))];
    }

    private static List<Station> TakeGroup(List<Square> squares, int gapKm)
    {
        List<Square> reached = [squares[^1]];
        squares.RemoveAt(squares.Count - 1);
        for (var next = 0; next < reached.Count; next++)
        {
            var point = reached[next].Point;
            var near = squares.Where(square => square.Point.KmTo(point) <= gapKm).ToHashSet();
            if (near.Count > 0)
                squares.RemoveAll(near.Contains);
            reached.AddRange(near);
        }
        return [.. reached.SelectMany(square => square.Stations)];
    }

    private sealed record Square(GlobePoint Point, List<Station> Stations);
}
