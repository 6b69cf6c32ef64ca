using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Reads an operator's own list of stations.</summary>
internal sealed class SheetStationImport
{
    private const int MostAliasesOfRepeatedId = 40;

    private readonly Table table;
    private readonly bool positionInOneCell;
    private readonly int idCell;
    private readonly int nameCell;
    private readonly int standsCell;
    private readonly int bikesCell;
    private readonly int freeStandsCell;
    private readonly int zoneCell;
    private readonly int aliasesCell;
    private readonly int latCell;
    private readonly int lonCell;
    private readonly int[] otherIdCells;
    private readonly StationImport import = new();
    private readonly OrderedDictionary<string, Row> rowsById = [];

    private SheetStationImport(Table table, bool positionInOneCell)
    {
        this.table = table;
        this.positionInOneCell = positionInOneCell;
        idCell = table.CellOf(SheetColumns.Id);
        nameCell = table.CellOf(SheetColumns.Name);
        standsCell = table.CellOf(SheetColumns.Stands);
        bikesCell = table.CellOf(SheetColumns.Bikes);
        freeStandsCell = table.CellOf(SheetColumns.FreeStands);
        zoneCell = table.CellOf(SheetColumns.Zone);
        aliasesCell = table.CellOf(SheetColumns.Aliases);
        latCell = table.CellOf(positionInOneCell ? SheetColumns.LatLon : SheetColumns.Lat);
        lonCell = table.CellOf(SheetColumns.Lon);
        otherIdCells = Array.ConvertAll(SheetColumns.OtherIds, table.CellOf);
        if (idCell == Table.Absent && nameCell == Table.Absent)
            throw table.Error("no column gives the stations' ids or names. Call that column id.");
        if (standsCell == Table.Absent && (bikesCell == Table.Absent || freeStandsCell == Table.Absent))
            throw table.Error("no column gives the number of stands. Call that column capacity, or add it.");
    }

    public static StationImport Read(InputFile file, ILogger log)
    {
        using var table = Open(file, log, out var positionInOneCell);
        return new SheetStationImport(table, positionInOneCell).ReadAll();
    }

    private static Table Open(InputFile file, ILogger log, out bool positionInOneCell)
    {
        Column[] usualColumns =
        [
            SheetColumns.Id,
            SheetColumns.Name,
            SheetColumns.Lat,
            SheetColumns.Lon,
            SheetColumns.Stands,
            SheetColumns.Bikes,
        ];
        try
        {
            positionInOneCell = false;
            return Table.Open(file, CityLimits.StationsBytes, usualColumns, log);
        }
        catch (InputException errorWithUsualColumns) when (file.CanReopen)
        {
            try
            {
                positionInOneCell = true;
                return Table.Open(file, CityLimits.StationsBytes, [SheetColumns.LatLon], NullLogger.Instance);
            }
            catch (InputException)
            {
                throw errorWithUsualColumns;
            }
        }
    }

    private static Position? ParsePosition(string text)
    {
        // A comma with no space after it may be a decimal comma, so it is tried last.
        var parts = text.Trim('(', ')', '[', ']').Split([", ", ";", " "], StringSplitOptions.RemoveEmptyEntries);
        if (parts.Length != 2)
            parts = text.Split(',');
        return parts is [var lat, var lon] ? ParsePosition(lat, lon) : null;
    }

    private static Position? ParsePosition(string latText, string lonText) =>
        NumberText.TryParse(latText, out var lat) && NumberText.TryParse(lonText, out var lon)
            ? new Position(lat, lon)
            : null;

    private StationImport ReadAll()
    {
        while (table.NextStrictly())
        {
            if (rowsById.Count + import.Aside.Count >= CityLimits.Stations)
            {
                throw table.Error(
                    $"there are over {CityLimits.Stations} stations, the limit. Split the system into cities."
                );
            }
            var id = idCell == Table.Absent ? TextOnOneLine(nameCell) : table.Text(idCell);
            Add(id, ReadRow());
        }
        foreach (var (id, row) in rowsById)
            import.Offer(id, row.Place, row.Name, row.Position, row.Stands, row.Bikes, row.Zone, row.Aliases);
        import.DropStrays();
        AddAssumptions();
        return import;
    }

    private Row ReadRow()
    {
        var stands = ReadStands();
        var statesBikes = !table[bikesCell].IsEmpty;
        var aliases = TextOnOneLine(aliasesCell).Split(StationsFile.AliasSeparator, StringSplitOptions.TrimEntries);
        return new Row(
            Place: $"line {table.Line}",
            Name: TextOnOneLine(nameCell),
            Position: ReadPosition(),
            Stands: stands,
            Bikes: statesBikes ? ReadCount(bikesCell) : stands / 2,
            StatesBikes: statesBikes,
            Zone: TextOnOneLine(zoneCell),
            Aliases: [.. aliases, .. otherIdCells.Select(TextOnOneLine)]
        );
    }

    private int? ReadStands()
    {
        if (!table[standsCell].IsEmpty)
            return ReadCount(standsCell);
        return (ReadCount(bikesCell) + ReadCount(freeStandsCell)) ?? 0;
    }

    private Position? ReadPosition() =>
        positionInOneCell
            ? ParsePosition(table.Text(latCell))
            : ParsePosition(table.Text(latCell), table.Text(lonCell));

    private int? ReadCount(int cell)
    {
        var isCount =
            NumberText.TryParse(table[cell], out var number)
            && double.IsInteger(number)
            && number is >= 0 and <= StationsFile.MostBikes;
        // 1.000 may be one or a thousand. The table reads it again, and refuses it for that reason.
        return isCount ? table.WholeNumber(cell, min: 0, max: StationsFile.MostBikes) : null;
    }

    private string TextOnOneLine(int cell) => Spelling.OnOneLine(table.Text(cell));

    private void Add(string id, Row row)
    {
        if (!StationImport.IsUsable(id))
        {
            import.Aside.Add(new SetAside(StationImport.NoId, id, row.Place, row.StatedBikes));
            return;
        }
        if (rowsById.TryGetValue(id, out var earlier))
        {
            import.Aside.Add(new SetAside(StationImport.RepeatedId, id, earlier.Place, earlier.StatedBikes));
            string[] aliases = [.. row.Aliases, .. earlier.Aliases, earlier.Name];
            row = row with { Aliases = [.. aliases.Distinct().Take(MostAliasesOfRepeatedId)] };
        }
        rowsById[id] = row;
    }

    private void AddAssumptions()
    {
        if (idCell == Table.Absent)
            import.Assumed.Add("No column gives ids, so each station's name is its id.");
        if (import.Aside.Exists(row => row.Reason == StationImport.RepeatedId))
        {
            import.Assumed.Add(
                "A repeated id is a station that moved or was renamed: "
                    + "its last row holds, and earlier names are aliases."
            );
        }
        var withoutStock = import.Stations.Count(station => !rowsById[station.Id].StatesBikes);
        if (withoutStock > 0)
            import.Assumed.Add($"Where no stock is given ({withoutStock} stations), a station opens half full.");
    }

    /// <param name="Place">How to find the row in the file.</param>
    /// <param name="StatesBikes">False if <paramref name="Bikes"/> is only assumed.</param>
    private sealed record Row(
        string Place,
        string Name,
        Position? Position,
        int? Stands,
        int? Bikes,
        bool StatesBikes,
        string Zone,
        string[] Aliases
    )
    {
        public int StatedBikes => StatesBikes ? Bikes ?? 0 : 0;
    }
}
