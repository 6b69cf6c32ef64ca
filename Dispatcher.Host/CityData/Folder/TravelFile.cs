using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads travel.csv, the measured drives. A pair that it lacks falls back to the formula.</summary>
internal static class TravelFile
{
    public const int MostMeters = 2_000_000;
    public const int MetersPerKm = 1000;

    private static readonly Column From = new("from");
    private static readonly Column To = new("to");
    private static readonly Column Duration = new("seconds");
    private static readonly Column Distance = new("meters", "metres");

    public static List<Road> Read(InputFile file, IReadOnlyList<Station> stations, ILogger log)
    {
        using var table = Table.Open(file, CityLimits.TravelBytes, [From, To, Duration, Distance], log);
        var fromCell = table.CellOf(From);
        var toCell = table.CellOf(To);
        var secondsCell = table.CellOf(Duration);
        var metersCell = table.CellOf(Distance);
        var stationIndex = new StationIndex(stations);
        var roads = new List<Road>();
        var indexOfPair = new Dictionary<(Place From, Place To), int>();
        var skipped = new SkippedRows();
        while (table.NextStrictly())
        {
            var from = FindPlace(table[fromCell], stationIndex);
            var to = FindPlace(table[toCell], stationIndex);
            if (from is null || to is null)
            {
                skipped.Add("an unknown place", table.Line, table[from is null ? fromCell : toCell]);
                continue;
            }
            if (table[secondsCell].IsEmpty && table[metersCell].IsEmpty)
            {
                skipped.Add("no time and no distance", table.Line);
                continue;
            }
            var seconds = table.Number(secondsCell, min: 0, max: Seconds.PerDay);
            var meters = table.Number(metersCell, min: 0, max: MostMeters);
            var road = new Road(from.Value, to.Value, (int)Math.Ceiling(seconds), meters / MetersPerKm);
            var pair = (road.From, road.To);
            if (indexOfPair.TryAdd(pair, roads.Count))
                roads.Add(road);
            else if (roads[indexOfPair[pair]] != road)
                throw table.Error("an earlier row gives other figures for this pair. Keep one.");
        }
        if (skipped.Count > 0)
            log.Warn($"{file.Name}: {skipped.Count} rows are left out: {skipped}.");
        return roads;
    }

    /// <summary>"depot" is always the depot. "Depot" is the depot only if no station has that id or name.</summary>
    private static Place? FindPlace(ReadOnlySpan<char> id, StationIndex stationIndex)
    {
        if (id is Depot.Id)
            return Place.Depot;
        var station = stationIndex.Find(id);
        if (station != Trip.UnknownStation)
            return Place.Station(station);
        return id.Equals(Depot.Id, StringComparison.OrdinalIgnoreCase) ? Place.Depot : null;
    }
}
