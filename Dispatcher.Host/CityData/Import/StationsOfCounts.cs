using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>
/// Makes a list of stations from a history that repeats each station's position beside its counts. It keeps one row for
/// each station, so the history may be of any length.
/// </summary>
internal sealed class StationsOfCounts
{
    private const int RowsTested = 2 * CityLimits.Stations;
    private const double FewestRowsPerStation = 1.5;
    private const double FewestRowsPerStationWithoutTimes = 10;

    private readonly ColumnMap map;
    private readonly Dictionary<string, LatestRow> rowsById = new(StringComparer.Ordinal);
    private readonly TextCache<string?> reasonOfStatus = new(StatusWords.ReasonFor);
    private readonly TextCache<bool> saysNo = new(StatusWords.IsNo);

    private StationsOfCounts(ColumnMap map) => this.map = map;

    /// <summary>The list's header and rows. Null if the files hold no such history.</summary>
    public static List<string[]>? Read(List<InputFile> parts, ColumnMap map, ILogger log)
    {
        var stations = new StationsOfCounts(map);
        if (!parts.Exists(stations.IsHistory))
            return null;
        foreach (var part in parts)
        {
            using var table = stations.Open(part, log);
            if (table.Header.IsFound)
                stations.AddAll(part, table);
            else
                log.Warn($"{part.Name} is passed over, as it gives no stations with positions.");
        }
        return stations.Rows();
    }

    private Table Open(InputFile part, ILogger log) =>
        Table.OpenAtBestHeader(part, CityLimits.TripsBytes, CountMissing, map.HasPositions, log);

    private int CountMissing(string[] header)
    {
        var folded = Array.ConvertAll(header, name => Spelling.Fold(name));
        bool IsThere(Column column) => map[column].FindIn(folded).Count > 0;

        bool[] found =
        [
            IsThere(SheetColumns.Id) || IsThere(SheetColumns.Name),
            IsThere(SheetColumns.LatLon) || (IsThere(SheetColumns.Lat) && IsThere(SheetColumns.Lon)),
        ];
        return found.Count(isFound => !isFound);
    }

    private int CellOf(Table table, Column column) => table.Header.CellsOf(map[column]).FirstOrDefault(Table.Absent);

    private int IdCellOf(Table table)
    {
        var cell = CellOf(table, SheetColumns.Id);
        return cell == Table.Absent ? CellOf(table, SheetColumns.Name) : cell;
    }

    /// <summary>A plain list may have a time too, and may repeat the few stations that have moved.</summary>
    private bool IsHistory(InputFile part)
    {
        using var table = TryOpen(part);
        if (table is not { Header.IsFound: true })
            return false;
        var idCell = IdCellOf(table);
        var ids = new List<string>();
        while (ids.Count < RowsTested && table.Next())
        {
            if (!table[idCell].IsEmpty)
                ids.Add(table.Text(idCell));
        }
        var hasTimedCounts =
            CellOf(table, SheetColumns.Time) != Table.Absent && CellOf(table, SheetColumns.Bikes) != Table.Absent;
        var fewestRows = hasTimedCounts ? FewestRowsPerStation : FewestRowsPerStationWithoutTimes;
        return ids.Count > 0 && ids.Count >= fewestRows * ids.Distinct().Count();
    }

    /// <summary>Null if it is no table. The reader of lists knows the other forms, and has the right message.</summary>
    private Table? TryOpen(InputFile part)
    {
        try
        {
            return Open(part, NullLogger.Instance);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void AddAll(InputFile part, Table table)
    {
        var idCell = IdCellOf(table);
        var latCell = CellOf(table, SheetColumns.Lat);
        var positionCell = latCell == Table.Absent ? CellOf(table, SheetColumns.LatLon) : latCell;
        var standsCell = CellOf(table, SheetColumns.Stands);
        var bikesCell = CellOf(table, SheetColumns.Bikes);
        var statusCell = CellOf(table, SheetColumns.Status);
        var inServiceCell = map.Has(SheetColumns.Status) ? statusCell : CellOf(table, SheetColumns.InService);
        var timeColumns = TimeColumnsOf(table);
        var hasTimes = timeColumns.DateCell != Table.Absent;
        var times = new RoughTimeReader(table, timeColumns, () => Open(part, NullLogger.Instance));
        var rows = rowsById.GetAlternateLookup<ReadOnlySpan<char>>();
        while (table.Next())
        {
            if (table.HasExtraCells || MissingValue.Matches(table[idCell]))
                continue;
            if (!rows.TryGetValue(table[idCell], out var latest))
                latest = AddStation(table, idCell);
            var isSound =
                IsGiven(table, positionCell, mayBeZero: false)
                && IsGiven(table, standsCell, mayBeZero: false)
                && IsGiven(table, bikesCell, mayBeZero: true)
                && reasonOfStatus.Get(table[statusCell]) != StationImport.NotInService
                && !saysNo.Get(table[inServiceCell]);
            var seconds = hasTimes && times.TryRead(timeColumns, out var time) ? time.Seconds : 0;
            latest.Offer(table, isSound, seconds);
        }
    }

    /// <summary>True also if the table has no such column.</summary>
    private static bool IsGiven(Table row, int cell, bool mayBeZero)
    {
        var text = row[cell];
        return cell == Table.Absent || (!MissingValue.Matches(text) && (mayBeZero || text.ContainsAnyExcept("0., ")));
    }

    private MeasurementTimeColumns TimeColumnsOf(Table table)
    {
        if (map.CellsOf(SheetColumns.Time.Name, table.Header.Names) is { } named)
            return new MeasurementTimeColumns([.. named]);
        int[] dateAndHour = [CellOf(table, StockHistoryColumns.Date), CellOf(table, StockHistoryColumns.Hour)];
        var timeCell = CellOf(table, SheetColumns.Time);
        var isSplit = !dateAndHour.Contains(Table.Absent) && dateAndHour.Contains(timeCell);
        return new MeasurementTimeColumns(isSplit ? dateAndHour : [timeCell]);
    }

    private LatestRow AddStation(Table row, int idCell)
    {
        if (rowsById.Count >= CityLimits.Stations)
            throw row.Error($"there are over {CityLimits.Stations} stations, the limit. Use one city's counts.");
        var latest = new LatestRow();
        rowsById.Add(row[idCell].ToString(), latest);
        return latest;
    }

    /// <summary>The files of an archive may differ in their columns, so cells are matched by name.</summary>
    private List<string[]> Rows()
    {
        var header = rowsById.Values.MaxBy(row => row.Seconds)!.Header;
        return [header, .. rowsById.Values.Select(row => row.CellsUnder(header))];
    }

    /// <summary>The order of day and month only decides which row is the latest, so it is not worth an error.</summary>
    private sealed class RoughTimeReader(Table table, ITimeColumns columns, Func<Table> reopen)
        : TimeReader(table, [columns], reopen)
    {
        protected override DateOrder AssumeOrder(Table row, int dateCell) => DateOrder.DayFirst;
    }
}
