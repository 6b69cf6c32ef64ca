using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Files.Tables;
using BikeDispatch.Host.Files.Text;
using BikeDispatch.Host.Files.Trips;

namespace BikeDispatch.Host.Files;

/// <summary>Reads trips in the plain layout, in the file's order. Each row is used or counted under a reason.</summary>
internal sealed class TripFile
{
    private static readonly Column[] Columns = [new("started_at"), new("ended_at"), new("start_station_id"), new("end_station_id")];

    private readonly InputFile file;
    private readonly Table table;
    private readonly StationIndex stations;
    private readonly TripClock clock;
    private readonly bool needsBothEnds;
    private readonly int startCell, endCell, fromCell, toCell;
    private readonly SkippedRows skipped = new();
    private readonly SkippedRows halfKnown = new();
    private DateOrder order;

    private TripFile(InputFile file, Table table, City city, bool needsBothEnds)
    {
        (this.file, this.table, this.needsBothEnds) = (file, table, needsBothEnds);
        (stations, clock) = (new StationIndex(city.Stations), new TripClock(city.Calendar.Zone));
        (startCell, endCell) = (table.CellOf(Columns[0]), table.CellOf(Columns[1]));
        (fromCell, toCell) = (table.CellOf(Columns[2]), table.CellOf(Columns[3]));
    }

    /// <summary>Trips to replay: both ends are stations of the city.</summary>
    public static List<Trip> Read(string path, City city, Action<string> warn) => Read(InputFile.At(path), city, needsBothEnds: true, warn);

    /// <summary>Trips to fit demand on: one end may be <see cref="Trip.UnknownStation"/>, since the other was still a request.</summary>
    public static List<Trip> ReadHistory(InputFile file, City city, Action<string> warn) => Read(file, city, needsBothEnds: false, warn);

    private static List<Trip> Read(InputFile file, City city, bool needsBothEnds, Action<string> warn)
    {
        using var table = Table.Open(file, Limits.TripsBytes, Columns, warn);
        var reader = new TripFile(file, table, city, needsBothEnds);
        var trips = reader.ReadRows();
        var (skipped, halfKnown) = (reader.skipped, reader.halfKnown);
        if (trips.Count == 0)
        {
            throw new InputException(skipped.Count == 0
                ? $"{file.Name} has no trip. Add a row for each under the header."
                : $"{file.Name} has no usable trip: {skipped}. Write times as 2025-03-17 07:30:00, and use the city's station ids.");
        }
        if (skipped.Count > 0)
            warn($"{file.Name}: {skipped.Count} of {skipped.Count + trips.Count} rows are left out: {skipped}.");
        if (halfKnown.Count > 0)
            warn($"{file.Name}: some trips count at one end only: {halfKnown}.");
        return trips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Trip> ReadRows()
    {
        var trips = new List<Trip>();
        while (table.Next())
        {
            if (table.Overflows)
                skipped.Add("more cells than the header", table.Line, default);
            else if (TryTime(startCell, out var start) && TryTime(endCell, out var end))
            {
                if (!clock.TryResolve(start, end, out var startedAt, out var endedAt))
                    skipped.Add("an end before the start", table.Line, table[endCell]);
                else if (TryStations(out var from, out var to))
                    trips.Add(new Trip(startedAt, endedAt, from, to));
            }
        }
        return trips;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryTime(int cell, out WrittenTime time) =>
        TimeText.TryParse(table[cell], order, out time) || TryTimeInFileOrder(cell, out time);

    private bool TryTimeInFileOrder(int cell, out WrittenTime time)
    {
        var text = table[cell];
        if (order == DateOrder.Unknown && (Fits(text, DateOrder.DayFirst) || Fits(text, DateOrder.MonthFirst)))
        {
            // Dates with dots have the day first wherever they are the custom.
            order = OrderShownBy(text) ?? FindOrderInFile() ?? (text[..3].Contains('.') ? DateOrder.DayFirst : (DateOrder?)null)
                ?? throw table.Error(cell, "could have the day or the month first, and no other date tells. Write dates as 2025-03-17.");
        }
        if (TimeText.TryParse(text, order, out time))
            return true;
        if (OrderShownBy(text) is not null)
            throw table.Error(cell, "has its day and month in the other order than dates elsewhere in the file. Write all as 2025-03-17.");
        skipped.Add(text.IsEmpty ? "no time" : "a time that cannot be read", table.Line, text);
        return false;
    }

    private DateOrder? FindOrderInFile()
    {
        if (!file.CanReopen)
            throw table.Error("the order of day and month takes a second reading, which a pipe does not allow. Save the trips as a file.");
        using var again = Table.Open(file, Limits.TripsBytes, Columns, warn: _ => { });
        while (again.Next())
        {
            if ((OrderShownBy(again[startCell]) ?? OrderShownBy(again[endCell])) is { } shown)
                return shown;
        }
        return null;
    }

    private static DateOrder? OrderShownBy(ReadOnlySpan<char> text) =>
        (Fits(text, DateOrder.DayFirst), Fits(text, DateOrder.MonthFirst)) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => null,
        };

    private static bool Fits(ReadOnlySpan<char> text, DateOrder order) => TimeText.TryParse(text, order, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryStations(out int from, out int to)
    {
        (from, to) = (stations.Find(table[fromCell]), stations.Find(table[toCell]));
        if (from != Trip.UnknownStation && to != Trip.UnknownStation)
            return true;
        var usable = !needsBothEnds && from != to;
        var id = table[from == Trip.UnknownStation ? fromCell : toCell];
        (usable ? halfKnown : skipped).Add(id.IsEmpty ? "no station" : "an unknown station", table.Line, id);
        return usable;
    }
}
