using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>The columns of a file of counts: those that <c>--columns</c> names, and the usual ones otherwise.</summary>
internal sealed class StockHistoryLayout
{
    private readonly bool allowsNoHeader;

    public StockHistoryLayout(ColumnMap map)
    {
        Column Named(string role, Column usual) => map.NameOf(role) is { } name ? Column.NamedByUser(name) : usual;

        allowsNoHeader = map.HasPositions;
        Station = Named("station", StockHistoryColumns.Station);
        Bikes = Named("bikes", StockHistoryColumns.Bikes);
        FreeStands = Named("free", StockHistoryColumns.FreeStands);
        Broken = Named("broken", StockHistoryColumns.Broken);
        Time = Named("time", StockHistoryColumns.Time);
        if (map.NameOf("time")?.Split('+') is [var date, var hour])
        {
            Time = Column.NamedByUser(date);
            Date = Time;
            Hour = Column.NamedByUser(hour);
        }
    }

    public Column Time { get; }

    public Column Date { get; } = StockHistoryColumns.Date;

    public Column Hour { get; } = StockHistoryColumns.Hour;

    public Column Station { get; }

    public Column Bikes { get; }

    public Column FreeStands { get; }

    public Column Broken { get; }

    private Column[] All => [Time, Hour, Station, Bikes, FreeStands, Broken];

    public Table Open(InputFile file, ILogger log) =>
        Table.Open(file, CityLimits.TripsBytes, All, log, new(allowsNoHeader, MissingColumnsError));

    private InputException MissingColumnsError(string file, Header header)
    {
        if (header.Names.Length == 0)
            return header.MissingColumnsError(file, StockHistoryColumns.All);
        if (header.MayHoldValues)
        {
            return new(
                $"{file} has no header that names its columns. Add one, such as time,station_id,bikes,free_stands, "
                    + "or give their positions, as in --columns \"time=1,station=2,bikes=3,free=4\"."
            );
        }

        var missing = header.MissingOf(All).Select(column => column.Name);
        return new(
            $"{file} line {header.Line}: there is no column {string.Join(" or ", missing)} among {header.QuotedNames}. "
                + $"Name them with --columns \"time={NameOf(Time)},station={NameOf(Station)},"
                + $"bikes={NameOf(Bikes)},free={NameOf(FreeStands)}\" (free, for the free stands, may be left out)."
        );

        string NameOf(Column column) =>
            header.CellsOf(column) is [var cell, ..] ? Spelling.OnOneLine(header.Names[cell]) : "NAME";
    }
}
