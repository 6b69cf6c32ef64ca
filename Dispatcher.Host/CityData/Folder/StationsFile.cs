using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads stations.csv. Every row must be right, because each figure and plan depends on all of them.</summary>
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

    private static readonly Column[] Columns = [Id, Name, Lat, Lon, Capacity, Bikes, Weight, Zone, Aliases];

    public static List<Station> Read(InputFile file, ILogger log)
    {
        using var table = Table.Open(file, CityLimits.StationsBytes, Columns, log);
        var cells = Columns.ToDictionary(column => column, table.CellOf);
        if (cells[Name] == Table.Absent)
            log.Warn($"{file.Name} line {table.Line}: there is no column name, so stations go by their ids.");

        var stations = new List<Station>();
        var linesById = new Dictionary<string, int>();
        while (table.NextStrictly())
        {
            var id = ReadId(table, cells[Id]);
            if (!linesById.TryAdd(id, table.Line))
                throw table.Error(cells[Id], $"is also the id on line {linesById[id]}. Give each station its own.");
            if (stations.Count == CityLimits.Stations)
                throw TooManyStationsError(table);
            stations.Add(ReadStation(id, table, cells));
        }
        if (stations.Count == 0)
            throw new InputException($"{file.Name} has no station. Add a row for each under the header.");

        var middle = CityMiddle.Of(stations);
        var far = stations.FindAll(station => station.Position.KmTo(middle) > FarKm);
        if (far.Count > 0)
        {
            var others = far.Count > 1 ? $", as are {far.Count - 1} more" : "";
            log.Warn(
                $"{file.Name} line {linesById[far[0].Id]}: station {Spelling.Quote(far[0].Id)} "
                    + $"is over {FarKm} km from the middle of the city{others}. Check lat and lon."
            );
        }
        return stations;
    }

    public static InputException TooManyStationsError(Table row) =>
        row.Error($"there are over {CityLimits.Stations} stations, the limit. Split the system into cities.");

    private static string ReadId(Table row, int cell)
    {
        var id = row.Text(cell);
        if (Ids.ProblemWith(id) is { } problem)
            throw row.Error(cell, problem);
        if (id == Depot.Id)
        {
            throw row.Error(
                cell,
                $"is reserved for the depot, which belongs in {CityFolder.SettingsName}. Remove or rename the row."
            );
        }

        return id;
    }

    private static Station ReadStation(string id, Table row, Dictionary<Column, int> cells)
    {
        string? OptionalText(Column column) =>
            row[cells[column]].IsEmpty ? null : Spelling.OnOneLine(row.Text(cells[column]));

        var lat = row.Number(cells[Lat], min: -90, max: 90);
        var lon = row.Number(cells[Lon], min: -180, max: 180);
        var capacity = row.WholeNumber(cells[Capacity], min: 1, MostBikes);
        var bikes = row.WholeNumber(cells[Bikes], min: 0, MostBikes);
        return new Station(id, OptionalText(Name) ?? id, new Position(lat, lon), capacity, bikes)
        {
            Weight = row[cells[Weight]].IsEmpty ? 1 : row.Number(cells[Weight], min: 0, MostWeight),
            Zone = OptionalText(Zone),
            Aliases = row.Text(cells[Aliases])
                .Split(AliasSeparator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        };
    }
}
