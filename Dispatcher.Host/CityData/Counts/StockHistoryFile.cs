using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Reads what stations held in the past. Each row is used or counted under a reason.</summary>
internal sealed class StockHistoryFile
{
    private const int MostBikes = 10_000;

    private readonly Table table;
    private readonly City city;
    private readonly StationIndex index;
    private readonly MeasurementTimeColumns timeColumns;
    private readonly TimeReader times;
    private readonly int timeCell;
    private readonly int stationCell;
    private readonly int bikesCell;
    private readonly int freeStandsCell;
    private readonly bool isUtc;
    private readonly List<PackedReading>[] readingsByStation;
    private readonly SkippedRows skipped = new();
    private long usedRows;

    private StockHistoryFile(InputFile file, Table table, StockHistoryLayout layout, City city)
    {
        this.table = table;
        this.city = city;
        index = new StationIndex(city.Stations);
        timeCell = table.CellOf(layout.Time);
        stationCell = table.CellOf(layout.Station);
        bikesCell = table.CellOf(layout.Bikes);
        freeStandsCell = table.CellOf(layout.FreeStands);
        var dateCell = table.CellOf(layout.Date);
        var hourCell = table.CellOf(layout.Hour);
        var hasDateAndHour = dateCell != Table.Absent && hourCell != Table.Absent;
        var timeIsSplit = hasDateAndHour && (timeCell == dateCell || timeCell == hourCell);
        timeColumns = new MeasurementTimeColumns(timeIsSplit ? [dateCell, hourCell] : [timeCell]);
        times = new TimeReader(
            table,
            [timeColumns],
            file.CanReopen ? () => layout.Open(file, NullLogger.Instance) : null
        );
        isUtc = Spelling.Fold(table.Header.Names[timeCell]).EndsWith("utc", StringComparison.Ordinal);
        readingsByStation = [.. city.Stations.Select(_ => new List<PackedReading>())];
    }

    /// <summary>
    /// Gives one station after another, each in time order. Readings of the same second keep the file's order.
    /// </summary>
    public static void Read(string path, City city, ILogger log, Action<StockReading> use, TripFormat? format = null)
    {
        format ??= TripFormat.Of(city);
        var file = InputFile.At(path).With(format.Encoding);
        var layout = new StockHistoryLayout(format.Columns);
        using var table = layout.Open(file, log);
        var reader = new StockHistoryFile(file, table, layout, city);
        while (table.Next())
            reader.ReadRow();

        if (reader.usedRows == 0)
            throw reader.skipped.NoUsableRowError(file.Name, "reading");
        reader.skipped.WarnIfAny(log, file.Name, reader.usedRows);
        foreach (var (station, readings) in reader.readingsByStation.Index())
        {
            foreach (var reading in readings.OrderBy(reading => reading.UnixSeconds))
                use(new StockReading(station, new Moment(reading.UnixSeconds), reading.Bikes, reading.FreeStands));
        }
    }

    private void ReadRow()
    {
        if (table.HasExtraCells)
        {
            skipped.Add("more cells than the header", table.Line);
            return;
        }
        var station = index.Find(table[stationCell]);
        if (station == Trip.UnknownStation)
        {
            Skip(table[stationCell].IsEmpty ? "no station" : "an unknown station", stationCell);
            return;
        }
        if (!times.TryRead(timeColumns, out var time))
        {
            Skip(table[timeCell].IsEmpty ? "no time" : "a time that cannot be read", timeCell);
            return;
        }
        if (!TryReadCount(bikesCell, out var bikes))
        {
            Skip("no count of bikes", bikesCell);
            return;
        }
        var freeStands = Math.Max(0, city.Stations[station].Capacity - bikes);
        if (!table[freeStandsCell].IsEmpty && !TryReadCount(freeStandsCell, out freeStands))
        {
            Skip("free stands that are not a count", freeStandsCell);
            return;
        }

        var readings = readingsByStation[station];
        var previous = readings.Count > 0 ? readings[^1].UnixSeconds : 0;
        readings.Add(new PackedReading((uint)ToUnixSeconds(time, previous), (ushort)bikes, (ushort)freeStands));
        usedRows++;
    }

    private void Skip(string reason, int cell) => skipped.Add(reason, table.Line, table[cell]);

    private bool TryReadCount(int cell, out int count)
    {
        var isCount =
            NumberText.TryParse(table[cell], out var number)
            && double.IsInteger(number)
            && number is >= 0 and <= MostBikes;
        count = isCount ? (int)number : 0;
        return isCount;
    }

    /// <summary>
    /// When the clocks go back, an hour comes twice. A time in it that is before the station's previous reading
    /// belongs to the second pass.
    /// </summary>
    private long ToUnixSeconds(WrittenTime time, long previous)
    {
        if (time.IsUtc || isUtc)
            return time.Seconds;
        var zone = city.Calendar.Zone;
        var mapping = zone.MapLocal(time.ToLocal(zone));
        var firstPass = time.Seconds - mapping.EarlyInterval.WallOffset.Seconds;
        var secondPass = time.Seconds - mapping.LateInterval.WallOffset.Seconds;
        var isSecondPass = mapping.Count == 2 && firstPass < previous && previous <= secondPass;
        return isSecondPass ? secondPass : firstPass;
    }

    /// <summary>Only eight bytes, because a year of a large city has tens of millions of readings.</summary>
    private readonly record struct PackedReading(uint UnixSeconds, ushort Bikes, ushort FreeStands);
}
