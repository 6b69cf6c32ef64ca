using System.Globalization;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Reads one table of past counts.</summary>
internal sealed class StockHistoryTable
{
    private readonly Table table;
    private readonly CountRows rows;
    private readonly DateTimeZone zone;
    private readonly MeasurementTimeColumns timeColumns;
    private readonly TimeReader times;
    private readonly int timeCell;
    private readonly int stationCell;
    private readonly int bikesCell;
    private readonly int freeStandsCell;
    private readonly int brokenCell;
    private readonly int statusCell;
    private readonly int[] flagCells;
    private readonly bool isUtc;
    private readonly TextCache<bool> saysClosed = new(StatusWords.IsNotInUse);
    private readonly TextCache<bool> saysNo = new(StatusWords.IsNo);

    /// <summary>By the number of the local quarter of an hour. It saves looking up the zone for every row.</summary>
    private readonly Dictionary<long, ZoneOffsets> offsets = [];

    /// <summary>Whether the latest rows with a clear time ran backwards.</summary>
    private bool isNewestFirst;

    private StockHistoryTable(InputFile file, Table table, StockHistoryLayout layout, CountRows rows, TripFormat format)
    {
        this.table = table;
        this.rows = rows;
        zone = format.Zone;
        timeCell = table.CellOf(layout.Time);
        stationCell = table.CellOf(layout.Station);
        bikesCell = table.CellOf(layout.Bikes);
        freeStandsCell = table.CellOf(layout.FreeStands);
        brokenCell = table.CellOf(layout.Broken);
        statusCell = table.Header.CellsOf(StockHistoryColumns.Status).FirstOrDefault(Table.Absent);
        flagCells = [.. StockHistoryColumns.ServiceFlags.SelectMany(table.Header.CellsOf)];
        var dateCell = table.CellOf(layout.Date);
        var hourCell = table.CellOf(layout.Hour);
        var hasDateAndHour = dateCell != Table.Absent && hourCell != Table.Absent;
        var timeIsSplit = hasDateAndHour && (timeCell == dateCell || timeCell == hourCell);
        timeColumns = new MeasurementTimeColumns(timeIsSplit ? [dateCell, hourCell] : [timeCell]);
        Func<Table>? reopen = file.CanReopen ? () => layout.Open(file, NullLogger.Instance) : null;
        times = new CountTimeReader(table, timeColumns, reopen, format.Order);
        isUtc = Spelling.Fold(table.Header.Names[timeCell]).EndsWith("utc", StringComparison.Ordinal);
    }

    public static void Read(
        InputFile file,
        CountRows rows,
        TripFormat format,
        ILogger log,
        CancellationToken cancellation
    )
    {
        var layout = new StockHistoryLayout(format.Columns);
        using var table = layout.Open(file, log);
        var reader = new StockHistoryTable(file, table, layout, rows, format);
        while (table.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            reader.ReadRow();
        }
    }

    private void ReadRow()
    {
        if (table.HasExtraCells)
        {
            rows.Skipped.Add("more cells than the header", table.Line);
            return;
        }
        var station = rows.Stations.Find(table[stationCell]);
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
        var previous = rows.Collector.LastAddedAt(station);
        var broken = TryReadCount(brokenCell, out var counted) ? counted : previous?.Broken ?? 0;
        var freeStands = rows.FreeStandsAt(station, bikes, broken);
        if (!table[freeStandsCell].IsEmpty && !TryReadCount(freeStandsCell, out freeStands))
        {
            Skip("free stands that are not a count", freeStandsCell);
            return;
        }

        var at = ToMoment(time, previous?.At ?? default);
        rows.Add(station, new StationReading(at, bikes, freeStands) { Broken = broken, IsOutOfService = IsClosed() });
    }

    private void Skip(string reason, int cell) => rows.Skipped.Add(reason, table.Line, table[cell]);

    private bool IsClosed()
    {
        foreach (var cell in flagCells)
        {
            if (saysNo.Get(table[cell]))
                return true;
        }
        return statusCell != Table.Absent && saysClosed.Get(table[statusCell]);
    }

    private bool TryReadCount(int cell, out int count)
    {
        count = 0;
        var text = table[cell];
        if (text.IsEmpty)
            return false;
        if (int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count))
            return count <= CountRows.MostBikes;

        var isCount =
            NumberText.TryParse(text, out var number)
            && double.IsInteger(number)
            && number is >= 0 and <= CountRows.MostBikes;
        count = isCount ? (int)number : 0;
        return isCount;
    }

    /// <summary>
    /// When the clocks go back, an hour comes twice. Where a station's times in it turn against the order of the
    /// rows, the other pass begins.
    /// </summary>
    private Moment ToMoment(WrittenTime time, Moment previous)
    {
        if (time.IsUtc || isUtc)
            return new Moment(time.Seconds);
        var quarter = time.Seconds / DayRates.SlotSeconds;
        if (!offsets.TryGetValue(quarter, out var offset))
        {
            var mapping = zone.MapLocal(time.ToLocal(zone));
            var late = mapping.Count == 2 ? mapping.LateInterval : mapping.EarlyInterval;
            offset = new ZoneOffsets(mapping.EarlyInterval.WallOffset.Seconds, late.WallOffset.Seconds);
            offsets[quarter] = offset;
        }
        var firstPass = new Moment(time.Seconds - offset.FirstPass);
        var secondPass = new Moment(time.Seconds - offset.SecondPass);
        if (firstPass == secondPass)
        {
            if (previous != default && previous != firstPass)
                isNewestFirst = firstPass < previous;
            return firstPass;
        }
        var isSecondPass = isNewestFirst ? secondPass <= previous : firstPass < previous && previous <= secondPass;
        return isSecondPass ? secondPass : firstPass;
    }

    /// <summary>In seconds. They differ only in the hour that comes twice.</summary>
    private readonly record struct ZoneOffsets(int FirstPass, int SecondPass);

    private sealed class CountTimeReader : TimeReader
    {
        public CountTimeReader(Table table, ITimeColumns columns, Func<Table>? reopen, DateOrder given)
            : base(table, [columns], reopen) => Order = given;

        protected override DateOrder AssumeOrder(Table row, int dateCell) =>
            throw row.Error(
                dateCell,
                $"{OrderIsUnclear} Write dates as 2025-03-17, or add --date-order (with no --trips)."
            );
    }
}
