using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Reads what stations held in the past. Each row is used or counted under a reason.</summary>
internal sealed class StockHistoryFile
{
    private const int MostBikes = 10_000;

    private static readonly Column Time = new(
        "time",
        "timestamp",
        "datetime",
        "date_time_local",
        "last_updated",
        "last_update",
        "recorded_at",
        "fetched_at",
        "created_at",
        "updated_at",
        "time_utc",
        "timestamp_utc",
        "datetime_utc",
        "last_reported",
        "ts",
        "duedate",
        "horodatage",
        "zeitstempel",
        "zeit",
        "fecha_hora",
        "data_ora",
        "date",
        "datum",
        "fecha",
        "data"
    );

    private static readonly Column Date = new("date", "day", "datum", "fecha", "data") { Optional = true };
    private static readonly Column Hour = new("time", "hour", "heure", "uhrzeit", "zeit", "hora", "ora")
    {
        Optional = true,
    };

    private static readonly Column Station = new(
        "station_id",
        "station_code",
        "station_number",
        "dock_id",
        "terminal",
        "id_station",
        "id_estacion",
        "id_stazione",
        "number",
        "station",
        "estacion",
        "stazione",
        "id"
    );

    private static readonly Column Bikes = new(
        "bikes",
        "num_bikes_available",
        "num_vehicles_available",
        "bikes_available",
        "available_bikes",
        "avail_bikes",
        "free_bikes",
        "nb_bikes",
        "num_bikes",
        "bike_count",
        "stock",
        "vélos_disponibles",
        "velos_disponibles",
        "vélos",
        "fahrräder",
        "räder",
        "bicis",
        "bicicletas",
        "bici",
        "biciclette"
    );

    private static readonly Column FreeStands = new(
        "free_stands",
        "num_docks_available",
        "docks_available",
        "available_docks",
        "avail_docks",
        "available_bike_stands",
        "available_stands",
        "free_docks",
        "empty_docks",
        "nb_empty_docks",
        "empty_slots",
        "free_slots",
        "free_racks",
        "spaces",
        "free",
        "places_disponibles",
        "bornettes_libres",
        "freie_plätze",
        "anclajes_libres",
        "stalli_liberi"
    )
    {
        Optional = true,
    };

    private static readonly Column[] Columns = [Time, Station, Bikes, FreeStands];

    private readonly Table table;
    private readonly City city;
    private readonly StationIndex index;
    private readonly ReadingTimes times;
    private readonly int timeCell;
    private readonly int stationCell;
    private readonly int bikesCell;
    private readonly int freeCell;
    private readonly bool isUtc;
    private readonly List<Held>?[] readings;
    private readonly SkippedRows skipped = new();
    private long used;

    private StockHistoryFile(InputFile file, Table table, City city)
    {
        this.table = table;
        this.city = city;
        index = new StationIndex(city.Stations);
        timeCell = table.CellOf(Time);
        stationCell = table.CellOf(Station);
        bikesCell = table.CellOf(Bikes);
        freeCell = table.CellOf(FreeStands);
        var date = table.CellOf(Date);
        var hour = table.CellOf(Hour);
        int[] cells =
            date != Table.Absent && hour != Table.Absent && (timeCell == date || timeCell == hour)
                ? [date, hour]
                : [timeCell];
        times = new ReadingTimes(
            table,
            cells,
            file.CanReopen ? () => Table.Open(file, Limits.TripsBytes, Columns, NullLogger.Instance) : null
        );
        isUtc = Spelling.Fold(table.Header.Names[timeCell]).EndsWith("utc", StringComparison.Ordinal);
        readings = new List<Held>?[city.Stations.Count];
    }

    /// <summary>Gives one station after another, each in time order. Readings of the same second keep the file's order.</summary>
    public static void Read(string path, City city, ILogger log, Action<StockReading> use)
    {
        var file = InputFile.At(path);
        using var table = Table.Open(file, Limits.TripsBytes, Columns, log);
        var reader = new StockHistoryFile(file, table, city);
        while (table.Next())
            reader.ReadRow();

        var skipped = reader.skipped;
        if (reader.used == 0)
        {
            throw new InputException(
                skipped.Count == 0
                    ? $"{file.Name} has no reading. Add a row for each under the header."
                    : $"{file.Name} has no usable reading: {skipped}. Write times as 2025-03-17 07:30:00, and use the city's station ids."
            );
        }
        if (skipped.Count > 0)
            log.Warn($"{file.Name}: {skipped.Count} of {skipped.Count + reader.used} rows are left out: {skipped}.");
        for (var station = 0; station < reader.readings.Length; station++)
        {
            foreach (var held in (reader.readings[station] ?? []).OrderBy(held => held.UnixSeconds))
                use(new StockReading(station, new Moment(held.UnixSeconds), held.Bikes, held.FreeStands));
        }
    }

    private void ReadRow()
    {
        var station = index.Find(table[stationCell]);
        var free = 0;
        var hasFree = !table[freeCell].IsEmpty;
        if (table.Overflows)
        {
            skipped.Add("more cells than the header", table.Line, default);
        }
        else if (station == Trip.UnknownStation)
        {
            skipped.Add(
                table[stationCell].IsEmpty ? "no station" : "an unknown station",
                table.Line,
                table[stationCell]
            );
        }
        else if (!times.TryRead(out var time))
        {
            skipped.Add(
                table[timeCell].IsEmpty ? "no time" : "a time that cannot be read",
                table.Line,
                table[timeCell]
            );
        }
        else if (!TryCount(bikesCell, out var bikes))
        {
            skipped.Add("no count of bikes", table.Line, table[bikesCell]);
        }
        else if (hasFree && !TryCount(freeCell, out free))
        {
            skipped.Add("free stands that are not a count", table.Line, table[freeCell]);
        }
        else
        {
            var earlier = readings[station] ??= [];
            var at = Resolve(time, earlier.Count > 0 ? earlier[^1].UnixSeconds : 0);
            earlier.Add(
                new Held(
                    (uint)at,
                    (ushort)bikes,
                    (ushort)(hasFree ? free : Math.Max(0, city.Stations[station].Capacity - bikes))
                )
            );
            used++;
        }
    }

    private bool TryCount(int cell, out int count)
    {
        var isCount =
            NumberText.TryParse(table[cell], out var number)
            && double.IsInteger(number)
            && number is >= 0 and <= MostBikes;
        count = isCount ? (int)number : 0;
        return isCount;
    }

    /// <summary>In the hour that a clock change repeats, a station's clock stepping back shows that the second pass has begun.</summary>
    private long Resolve(WrittenTime time, long previous)
    {
        if (time.IsUtc || isUtc)
            return time.Seconds;
        var mapping = city.Calendar.Zone.MapLocal(ReadingTimes.WallOf(time, DateTimeZone.Utc));
        var early = time.Seconds - mapping.EarlyInterval.WallOffset.Seconds;
        var late = time.Seconds - mapping.LateInterval.WallOffset.Seconds;
        return mapping.Count == 2 && early < previous && previous <= late ? late : early;
    }

    /// <summary>Eight bytes, since a year of a large city's polls is tens of millions of them.</summary>
    private readonly record struct Held(uint UnixSeconds, ushort Bikes, ushort FreeStands);
}
