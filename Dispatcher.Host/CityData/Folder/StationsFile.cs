using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads stations.csv. Every row must be right, because each figure and plan rests on all of them.</summary>
internal static class StationsFile
{
    public const int MostBikes = 10_000;
    public const char AliasSeparator = '|';

    private const int MostWeight = 100;
    private const int FarKm = 200;

    public static readonly Column Id = new("id", "station_id");
    public static readonly Column Name = new("name", "station_name") { Optional = true };
    public static readonly Column Lat = new("lat", "latitude");
    public static readonly Column Lon = new("lon", "longitude", "lng", "long");
    public static readonly Column Capacity = new("capacity");
    public static readonly Column Bikes = new("bikes");
    public static readonly Column Weight = new("weight") { Optional = true };
    public static readonly Column Zone = new("zone") { Optional = true };
    public static readonly Column Aliases = new("aliases") { Optional = true };

    public static List<Station> Read(InputFile file, ILogger log)
    {
        using var table = Table.Open(
            file,
            Limits.StationsBytes,
            [Id, Name, Lat, Lon, Capacity, Bikes, Weight, Zone, Aliases],
            log
        );
        int idCell = table.CellOf(Id);
        int name = table.CellOf(Name);
        int lat = table.CellOf(Lat);
        int lon = table.CellOf(Lon);
        int capacity = table.CellOf(Capacity);
        int bikes = table.CellOf(Bikes);
        int weight = table.CellOf(Weight);
        int zone = table.CellOf(Zone);
        int aliases = table.CellOf(Aliases);
        if (name == Table.Absent)
            log.Warn($"{file.Name} line {table.Line}: there is no column name, so stations go by their ids.");

        var stations = new List<Station>();
        var lines = new Dictionary<string, int>();
        while (table.NextStrictly())
        {
            var id = table.Text(idCell);
            if (Ids.ProblemWith(id) is { } problem)
                throw table.Error(idCell, problem);
            if (id == Depot.Id)
            {
                throw table.Error(
                    idCell,
                    $"is reserved for the depot, which belongs in {CityFolder.SettingsName}. Remove or rename the row."
                );
            }

            if (!lines.TryAdd(id, table.Line))
                throw table.Error(idCell, $"is also the id on line {lines[id]}. Give each station its own.");
            if (stations.Count == Limits.Stations)
            {
                throw table.Error(
                    $"there are over {Limits.Stations} stations, the limit. Split the system into cities."
                );
            }

            stations.Add(
                new Station(
                    id,
                    table[name].IsEmpty ? id : Spelling.OnOneLine(table.Text(name)),
                    new Position(table.Number(lat, -90, 90), table.Number(lon, -180, 180)),
                    table.WholeNumber(capacity, 1, MostBikes),
                    table.WholeNumber(bikes, 0, MostBikes)
                )
                {
                    Weight = table[weight].IsEmpty ? 1 : table.Number(weight, 0, MostWeight),
                    Zone = table[zone].IsEmpty ? null : Spelling.OnOneLine(table.Text(zone)),
                    Aliases = table
                        .Text(aliases)
                        .Split(AliasSeparator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
                }
            );
        }
        if (stations.Count == 0)
            throw new InputException($"{file.Name} has no station. Add a row for each under the header.");

        var middle = MiddleOf(stations);
        var far = stations.FindAll(station => station.Position.KmTo(middle) > FarKm);
        if (far.Count > 0)
        {
            log.Warn(
                $"{file.Name} line {lines[far[0].Id]}: station {Spelling.Quote(far[0].Id)} is over {FarKm} km from the middle of the city"
                    + $"{(far.Count > 1 ? $", as are {far.Count - 1} more" : "")}. Check lat and lon."
            );
        }
        return stations;
    }

    public static Position MiddleOf(List<Station> stations)
    {
        double Median(Converter<Station, double> of)
        {
            var values = Array.ConvertAll([.. stations], of);
            Array.Sort(values);
            return values[values.Length / 2];
        }

        return new Position(Median(station => station.Position.Lat), Median(station => station.Position.Lon));
    }
}
