using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Which columns of a file hold each part of a trip: their names propose, and the first rows' values decide.</summary>
internal sealed class TripLayout
{
    private const int SampleRows = 200;

    private readonly ColumnCandidates header;

    public TripLayout(Table table, ColumnMap map)
    {
        Names = table.Header.Names;
        Sample = table.Peek(SampleRows);
        header = new ColumnCandidates(Names, map);
        Start = TimeIn(header.Times(Sense.Start), Table.Absent) ?? TimeIn(header.SharedTimes, Table.Absent);
        End = TimeIn(header.Times(Sense.End), Start is { Clock: not Table.Absent } ? Start.Date : Table.Absent);
        if (End is null && header.Durations is [var cell, ..])
            Duration = DurationColumn.Of(cell, header.Senses[cell], ValuesOf(cell));
        // A file whose every time is wrong still has its rows counted and shown.
        Start ??= NamedTime(Sense.Start);
        End ??= Duration is null ? NamedTime(Sense.End) : null;
        (From, To, Roles) = (StationsAt(Sense.Start), StationsAt(Sense.End), [.. header.Roles]);
    }

    public string[] Names { get; }

    public List<string[]> Sample { get; }

    public TimeColumns? Start { get; }

    public TimeColumns? End { get; }

    /// <summary>Only where there is no <see cref="End"/>.</summary>
    public DurationColumn? Duration { get; }

    public StationColumns From { get; }

    public StationColumns To { get; }

    public int[] Roles { get; }

    public bool IsComplete =>
        Start is not null && (End is not null || Duration is not null) && From.Cells.Length > 0 && To.Cells.Length > 0;

    /// <summary>The columns' names by role, as <c>--columns</c> takes them. A role with no column has an empty text.</summary>
    public (string Role, string Columns)[] Mapping =>
        [
            ("start", Named(Start?.Cells ?? [])),
            Duration is null ? ("end", Named(End?.Cells ?? [])) : ("duration", Named([Duration.Cell])),
            ("from", Named(From.Cells)),
            ("to", Named(To.Cells)),
        ];

    public IEnumerable<string> ValuesOf(int cell) => Sample.Select(row => row[cell]).Where(value => !Blank.Is(value));

    private string Named(int[] cells) => string.Join("+", cells.Select(cell => Spelling.OnOneLine(Names[cell])));

    private TimeColumns? NamedTime(Sense side) =>
        header.Times(side) is [var cell, ..] && header.Senses[cell].HasAny(Sense.Time)
            ? new TimeColumns(cell, Table.Absent, false)
            : null;

    private TimeColumns? TimeIn(List<int> cells, int startDate)
    {
        var clock = First(cells, TimeColumns.IsClock);
        var whole = First(cells, TimeText.IsTime);
        var date = clock == Table.Absent ? Table.Absent : First(cells, TimeColumns.IsDate);
        if (whole != Table.Absent && (date == Table.Absent || !ValuesOf(whole).All(TimeColumns.IsDate)))
            return new TimeColumns(whole, Table.Absent, header.Senses[whole].HasAny(Sense.Utc));
        if (clock == Table.Absent)
            return null;
        if (date == Table.Absent)
            date = startDate != Table.Absent ? startDate : First(header.SharedTimes, TimeColumns.IsDate);
        return date == Table.Absent ? null : new TimeColumns(date, clock, header.Senses[clock].HasAny(Sense.Utc));
    }

    /// <summary>The first column in which half of the values or more pass a test.</summary>
    private int First(List<int> cells, Func<string, bool> test)
    {
        foreach (var cell in cells)
        {
            var values = ValuesOf(cell).Take(20).ToList();
            if (values.Count > 0 && 2 * values.Count(test) >= values.Count)
                return cell;
        }
        return Table.Absent;
    }

    private StationColumns StationsAt(Sense side)
    {
        var cells = header
            .Stations(side)
            .FindAll(cell => Start?.Cells.Contains(cell) != true && End?.Cells.Contains(cell) != true);
        var name =
            cells.Count == 1
                ? cells[0]
                : cells.FirstOrDefault(cell => header.Senses[cell].HasAny(Sense.Name), Table.Absent);
        if (name == Table.Absent)
        {
            name = First(cells.FindAll(cell => !header.Senses[cell].HasAny(Sense.Id)), value =>
                value.Any(char.IsLetter)
            );
        }
        // Ids come before the name, whatever the columns are called.
        if (cells.Remove(name))
            cells.Add(name);
        return new StationColumns(
            [.. cells],
            name,
            header.Coordinate(side, Sense.Latitude),
            header.Coordinate(side, Sense.Longitude)
        );
    }
}

/// <summary>The columns that tell one end's station. Any but <paramref name="Cells"/> may be absent.</summary>
/// <param name="Cells">Those that may identify it, the surest first.</param>
/// <param name="Name">The one among them that may hold its name.</param>
internal sealed record StationColumns(int[] Cells, int Name, int Latitude, int Longitude)
{
    public ReadOnlySpan<char> TextIn(Table row)
    {
        foreach (var cell in Cells)
        {
            if (!Blank.Is(row[cell]))
                return row[cell];
        }
        return default;
    }
}
