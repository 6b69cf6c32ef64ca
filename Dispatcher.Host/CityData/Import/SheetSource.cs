using System.Text;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

internal enum SheetKind
{
    Table,
    Records,
    Trips,
    Counts,
}

/// <summary>A file of stations, opened as a table whether it is one, or is JSON, XML, trips or a history.</summary>
internal sealed record SheetSource(Table Table, SheetKind Kind, bool PositionInOneCell)
{
    public static SheetSource Open(InputFile file, ColumnMap map, ILogger log)
    {
        // Listing the parts shows whether the file is a pipe, which only one reader can try.
        var parts = file.Parts(CityLimits.TripsBytes);
        if (file.CanReopen && StationsOfCounts.Read(parts, map, log) is { } latestRows)
            return OpenList(AsCsv(file, latestRows), SheetKind.Counts, map, log);
        var isPlainFile = parts is [var only] && only == file && file.CanReopen;
        if (isPlainFile && RecordTree.Read(file, CityLimits.StationsBytes, log) is { } tree)
            return OpenRecords(file, tree, map, log);
        return OpenList(file, SheetKind.Table, map, log);
    }

    private static SheetSource OpenList(InputFile file, SheetKind kind, ColumnMap map, ILogger log)
    {
        try
        {
            return OpenTable(file, kind, map.Has(SheetColumns.LatLon), map, log);
        }
        catch (InputException error)
        {
            if (file.CanReopen && OpenOtherKind(file, kind, map, log) is { } source)
                return source;
            if (!error.Message.Contains("there is no column", StringComparison.Ordinal))
                throw;
            throw new InputException($"{error.Message} Or name your columns with {SheetColumns.Example}.", error);
        }
    }

    private static SheetSource OpenRecords(InputFile file, RecordTree tree, ColumnMap map, ILogger log)
    {
        var rows = RecordTable.Of(tree, header => CountKnownColumns(header, map), CityLimits.Stations)
            ?? throw new InputException(
                $"{file.Name} has no list of stations with a latitude and a longitude. "
                    + $"Check that it is the right file, or name its fields with {SheetColumns.Example}."
            );
        return OpenTable(AsCsv(file, rows), SheetKind.Records, positionInOneCell: false, map, log);
    }

    private static SheetSource? OpenOtherKind(InputFile file, SheetKind kind, ColumnMap map, ILogger log)
    {
        try
        {
            return OpenTable(file, kind, positionInOneCell: true, map, NullLogger.Instance);
        }
        catch (InputException)
        {
            return StationsOfTrips.Read(file, log) is { } rows
                ? OpenTable(AsCsv(file, rows), SheetKind.Trips, positionInOneCell: false, map, log)
                : null;
        }
    }

    private static SheetSource OpenTable(
        InputFile file,
        SheetKind kind,
        bool positionInOneCell,
        ColumnMap map,
        ILogger log
    )
    {
        Column[] position = positionInOneCell ? [SheetColumns.LatLon] : [SheetColumns.Lat, SheetColumns.Lon];
        Column[] usual = [SheetColumns.Id, SheetColumns.Name, .. position, SheetColumns.Stands, SheetColumns.Bikes];
        Column[] columns = [.. usual.Select(column => map[column]).Union(map.Named).Except([map[SheetColumns.Time]])];
        var options = new HeaderOptions(map.HasPositions, (name, header) => header.MissingColumnsError(name, columns));
        var table = Table.Open(file, CityLimits.StationsBytes, columns, log, options);
        return new SheetSource(table, kind, positionInOneCell);
    }

    /// <summary>0 for a header without a position.</summary>
    private static int CountKnownColumns(string[] header, ColumnMap map)
    {
        var folded = Array.ConvertAll(header, name => Spelling.Fold(name));
        bool IsThere(Column column) => map[column].FindIn(folded).Count > 0;

        Column[] others = [SheetColumns.Id, SheetColumns.Name, SheetColumns.Stands, SheetColumns.Bikes];
        return IsThere(SheetColumns.Lat) && IsThere(SheetColumns.Lon) ? 1 + others.Count(IsThere) : 0;
    }

    private static InputFile AsCsv(InputFile file, List<string[]> rows)
    {
        var lines = rows.Select(row => string.Join(',', row.Select(Spelling.OnOneLine).Select(CsvText.Cell)));
        var bytes = Encoding.UTF8.GetBytes(string.Join('\n', lines));
        return new InputFile(file.Name, () => new MemoryStream(bytes));
    }
}
