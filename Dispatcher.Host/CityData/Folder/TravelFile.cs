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

    private static readonly Column From = new("from");
    private static readonly Column To = new("to");
    private static readonly Column Duration = new("seconds");
    private static readonly Column Distance = new("meters", "metres");

    public static List<Road> Read(InputFile file, IReadOnlyList<Station> stations, ILogger log)
    {
        using var table = Table.Open(file, Limits.TravelBytes, [From, To, Duration, Distance], log);
        int fromCell = table.CellOf(From);
        int toCell = table.CellOf(To);
        int seconds = table.CellOf(Duration);
        int meters = table.CellOf(Distance);
        var index = new StationIndex(stations);
        Place? PlaceIn(int cell)
        {
            var station = table[cell] is Depot.Id ? Trip.UnknownStation : index.Find(table[cell]);
            if (station != Trip.UnknownStation)
                return Place.Station(station);
            return table[cell].Equals(Depot.Id, StringComparison.OrdinalIgnoreCase) ? Place.Depot : null;
        }

        var roads = new List<Road>();
        var known = new Dictionary<(Place, Place), int>();
        var skipped = new SkippedRows();
        while (table.NextStrictly())
        {
            var from = PlaceIn(fromCell);
            var to = PlaceIn(toCell);
            if (from is null || to is null)
            {
                skipped.Add("an unknown place", table.Line, table[from is null ? fromCell : toCell]);
                continue;
            }
            if (table[seconds].IsEmpty && table[meters].IsEmpty)
            {
                skipped.Add("no time and no distance", table.Line, default);
                continue;
            }
            var road = new Road(
                from.Value,
                to.Value,
                (int)Math.Ceiling(table.Number(seconds, 0, Seconds.PerDay)),
                table.Number(meters, 0, MostMeters) / 1000
            );
            var pair = (road.From, road.To);
            if (known.TryAdd(pair, roads.Count))
                roads.Add(road);
            else if (roads[known[pair]] != road)
                throw table.Error("an earlier row gives other figures for this pair. Keep one.");
        }
        if (skipped.Count > 0)
            log.Warn($"{file.Name}: {skipped.Count} rows are left out: {skipped}.");
        return roads;
    }
}
