using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Reads an operator's own list of stations.</summary>
internal sealed class SheetStationImport
{
    private const int MostAliasesOfRepeatedId = 40;
    private const int ColumnsShown = 20;

    private readonly Table table;
    private readonly SheetKind kind;
    private readonly StandCounter counter;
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
    private readonly int statusCell;
    private readonly int inServiceCell;
    private readonly int retiredCell;
    private readonly int closedCell;
    private readonly int[] otherIdCells;
    private readonly int[] formerIdCells;
    private readonly StationImport import = new();
    private readonly OrderedDictionary<string, Row> rowsById = [];

    private SheetStationImport(SheetSource source, ColumnMap map, int? defaultStands)
    {
        table = source.Table;
        kind = source.Kind;
        positionInOneCell = source.PositionInOneCell;
        counter = StandCounter.WithDefault(defaultStands);
        int CellOf(Column column) => table.CellOf(map[column]);
        int FirstCellOf(Column column) => table.Header.CellsOf(map[column]).FirstOrDefault(Table.Absent);

        var hasRecordId =
            kind == SheetKind.Records && !map.Has(SheetColumns.Id) && CellOf(SheetColumns.RecordId) != Table.Absent;
        idCell = CellOf(hasRecordId ? SheetColumns.RecordId : SheetColumns.Id);
        nameCell = CellOf(SheetColumns.Name);
        standsCell = CellOf(SheetColumns.Stands);
        bikesCell = CellOf(SheetColumns.Bikes);
        freeStandsCell = CellOf(SheetColumns.FreeStands);
        zoneCell = CellOf(SheetColumns.Zone);
        aliasesCell = CellOf(SheetColumns.Aliases);
        latCell = CellOf(positionInOneCell ? SheetColumns.LatLon : SheetColumns.Lat);
        lonCell = CellOf(SheetColumns.Lon);
        statusCell = FirstCellOf(SheetColumns.Status);
        inServiceCell = map.Has(SheetColumns.Status) ? statusCell : FirstCellOf(SheetColumns.InService);
        retiredCell = FirstCellOf(SheetColumns.Retired);
        closedCell = FirstCellOf(SheetColumns.Closed);
        otherIdCells = Array.ConvertAll(SheetColumns.OtherIds, CellOf);
        var names = table.Header.Names;
        formerIdCells = [.. Enumerable.Range(0, names.Length).Where(cell => SheetColumns.IsFormerId(names[cell]))];
        if (hasRecordId)
            formerIdCells = [.. formerIdCells, CellOf(SheetColumns.RecordNumber)];
        RefuseMissingColumns();
    }

    public static StationImport Read(InputFile file, ColumnMap map, int? defaultStands, ILogger log)
    {
        var source = SheetSource.Open(file, map, log);
        using (source.Table)
            return new SheetStationImport(source, map, defaultStands).ReadAll();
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

    private void RefuseMissingColumns()
    {
        var names = string.Join(", ", table.Header.Names.Take(ColumnsShown).Select(name => Spelling.Quote(name)));
        var advice = $"Name it with {SheetColumns.Example}. The columns are {names}.";
        if (idCell == Table.Absent && nameCell == Table.Absent)
            throw table.Error($"no column gives the stations' ids or names. {advice}");
        var canCount = bikesCell != Table.Absent && freeStandsCell != Table.Absent;
        if (standsCell != Table.Absent || canCount || counter.HasDefault)
            return;
        const string Default = "Give every station the same number with --default-stands N.";
        throw table.Error(
            kind == SheetKind.Trips
                ? $"trips do not give the number of stands. {Default}"
                : $"no column gives the number of stands. {Default} Or is there such a column? {advice}"
        );
    }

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
            Add(id, ReadRow(id));
        }
        import.IsFromCounts = kind == SheetKind.Counts;
        OfferAll();
        import.MergeRepeats();
        import.DropStrays();
        AddAssumptions();
        return import;
    }

    private void OfferAll()
    {
        // A value that several rows share, such as "none", is a remark and not an id.
        var uses = rowsById.Values.SelectMany(row => row.FormerIds).CountBy(id => id).ToDictionary();
        // If no station is in service, the system is only closed for the night or the winter.
        var isClosed = rowsById.Values.All(row => row.ReasonNotInUse is not null);
        foreach (var (id, row) in rowsById)
        {
            if (row.ReasonNotInUse is { } reason && !(isClosed && reason == StationImport.NotInService))
            {
                import.Aside.Add(new SetAside(reason, id, row.Place, row.StatedBikes));
                continue;
            }
            var aliases = row.Aliases.Concat(row.FormerIds.Where(former => uses[former] == 1));
            import.Offer(id, row.Place, row.Name, row.Position, row.Stands, row.Bikes, row.Zone, aliases);
        }
        if (isClosed)
            import.Assumed.Add("No station is in service, so the system seems to be closed now. They will reopen.");
    }

    private Row ReadRow(string id)
    {
        var stands = ReadStands(id);
        var statesBikes = !MissingValue.Matches(table[bikesCell]);
        var aliases = TextOnOneLine(aliasesCell).Split(StationsFile.AliasSeparator, StringSplitOptions.TrimEntries);
        return new Row(
            Place: kind == SheetKind.Table ? $"line {table.Line}" : Spelling.Quote(id),
            Name: TextOnOneLine(nameCell),
            Position: ReadPosition(),
            Stands: stands,
            Bikes: statesBikes ? ReadCount(bikesCell) : stands / 2,
            StatesBikes: statesBikes,
            Zone: TextOnOneLine(zoneCell),
            Aliases: [.. aliases, .. otherIdCells.Select(TextOnOneLine)],
            FormerIds: [.. formerIdCells.SelectMany(ReadIds).Distinct()],
            Status: TextOnOneLine(statusCell),
            ReasonNotInUse: ReadReasonNotInUse()
        );
    }

    private string[] ReadIds(int cell) =>
        MissingValue.Matches(table[cell])
            ? []
            : TextOnOneLine(cell).Split([',', ';', '|'], StringSplitOptions.TrimEntries);

    private string? ReadReasonNotInUse()
    {
        if (StatusWords.IsYes(table.Text(retiredCell)))
            return StationImport.PlannedOrRetired;
        var isOut = StatusWords.IsNo(table.Text(inServiceCell)) || StatusWords.IsYes(table.Text(closedCell));
        return StatusWords.ReasonFor(table.Text(statusCell)) ?? (isOut ? StationImport.NotInService : null);
    }

    private int? ReadStands(string id)
    {
        var capacity = ReadCount(standsCell);
        if (capacity is null && !MissingValue.Matches(table[standsCell]))
            return null;
        if (capacity is > 0 and <= StandCounter.MostLikelyStands)
            return capacity;
        return counter.StandsOf(id, capacity, ReadCount(bikesCell), ReadCount(freeStandsCell), blocked: 0);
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
        counter.Report(import);
        if (kind == SheetKind.Trips)
            import.Assumed.Add("The stations are those that the trips name, each at the median of its positions.");
        if (kind == SheetKind.Counts)
            import.Assumed.Add("The file is a history, so each station is taken from its latest row in service.");
        if (idCell == Table.Absent)
            import.Assumed.Add("No column gives ids, so each station's name is its id.");
        if (import.Aside.Exists(row => row.Reason == StationImport.RepeatedId))
        {
            import.Assumed.Add(
                "A repeated id is a station that moved or was renamed: "
                    + "its last row holds, and earlier names are aliases."
            );
        }
        WarnOfUnknownStatuses();
        var withoutStock = import.Stations.Count(station => !rowsById[station.Id].StatesBikes);
        if (withoutStock > 0)
            import.Assumed.Add($"Where no stock is given ({withoutStock} of those listed), a station opens half full.");
    }

    /// <summary>A rare word or code beside the usual one may well mean that a station is not in use.</summary>
    private void WarnOfUnknownStatuses()
    {
        // In a list of addresses, this column holds a part of the country.
        if (statusCell == Table.Absent || Spelling.Fold(table.Header.Names[statusCell]) is "state" or "estado")
            return;
        var counts = import
            .Stations.Select(station => rowsById[station.Id])
            .Where(row => row.ReasonNotInUse is null && row.Status.Length > 0)
            .CountBy(row => row.Status, StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (counts.Count < 2)
            return;
        var shown = counts.Take(ColumnsShown).Select(count => $"{Spelling.Quote(count.Key)} ({count.Value})");
        import.Warnings.Add(
            $"These values of {Spelling.Quote(table.Header.Names[statusCell])} all count as in service: "
                + $"{string.Join(", ", shown)}. Delete the rows of any stations that are not."
        );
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
        string[] Aliases,
        string[] FormerIds,
        string Status,
        string? ReasonNotInUse
    )
    {
        public int StatedBikes => StatesBikes ? Bikes ?? 0 : 0;
    }
}
