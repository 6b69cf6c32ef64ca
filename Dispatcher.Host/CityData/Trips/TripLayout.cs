using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Which columns of a file hold each part of a trip. The columns' names give the candidates, and the values in the
/// first rows choose among them.
/// </summary>
internal sealed class TripLayout
{
    private const int SampleRows = 200;
    private const int TestedValues = 20;

    private readonly ColumnCandidates candidates;
    private readonly char thousandsMark;

    public TripLayout(Table table, ColumnMap map)
    {
        Names = table.Header.Names;
        Sample = table.Peek(SampleRows);
        candidates = new ColumnCandidates(Names, map);
        thousandsMark = table.UsualDecimalMark == '.' ? ',' : '.';
        Start = FindTime(candidates.Times(Meaning.Start)) ?? FindTime(candidates.SharedTimes);
        var startDateCell = Start is { HasClockCell: true } ? Start.DateCell : Table.Absent;
        End = FindTime(candidates.Times(Meaning.End), fallbackDateCell: startDateCell);
        if (End is null && candidates.Durations is [var cell, ..])
            Duration = DurationIn(cell);
        int[] timeCells = [.. Start?.Cells ?? [], .. End?.Cells ?? []];
        if (Start is not null)
        {
            var rounded = new RoundedTimes(Sample, Start, End);
            HasRoundedTimes = rounded.AreEvident;
            if (End is not null && TrueDurationBeside(timeCells, rounded) is { } duration)
            {
                HasRoundedTimes = true;
                Duration = duration;
                RoundedEnd = End;
                End = null;
            }
        }

        // A file in which every time is wrong is still read, so that its rows are counted and shown.
        Start ??= FindTimeByNameAlone(Meaning.Start);
        if (Duration is null)
            End ??= FindTimeByNameAlone(Meaning.End);
        timeCells = [.. timeCells, .. Start?.Cells ?? [], .. End?.Cells ?? []];
        From = FindStation(Meaning.Start, timeCells);
        To = FindStation(Meaning.End, timeCells);
        RiderTypeCells = [.. candidates.RiderTypes];
    }

    public string[] Names { get; }

    /// <summary>The first rows of the file.</summary>
    public List<string[]> Sample { get; }

    public EventTimeColumns? Start { get; }

    public EventTimeColumns? End { get; }

    /// <summary>Only where there is no <see cref="End"/>.</summary>
    public DurationColumn? Duration { get; }

    /// <summary>The end that <see cref="Duration"/> replaces. A row with no duration falls back on it.</summary>
    public EventTimeColumns? RoundedEnd { get; }

    public bool HasRoundedTimes { get; }

    public StationColumns From { get; }

    public StationColumns To { get; }

    public int[] RiderTypeCells { get; }

    public bool IsComplete =>
        Start is not null && (End is not null || Duration is not null) && From.Cells.Length > 0 && To.Cells.Length > 0;

    /// <summary>The columns' names by role, as <c>--columns</c> takes them. Empty for a role with no column.</summary>
    public (string Role, string Columns)[] Mapping =>
        [
            ("start", NamesOf(Start?.Cells ?? [])),
            Duration is null ? ("end", NamesOf(End?.Cells ?? [])) : ("duration", NamesOf([Duration.Cell])),
            ("from", NamesOf(From.Cells)),
            ("to", NamesOf(To.Cells)),
        ];

    /// <summary>A column's values in the <see cref="Sample"/>.</summary>
    public IEnumerable<string> ValuesOf(int cell) =>
        Sample.Select(row => row[cell]).Where(value => !MissingValue.Matches(value));

    private string NamesOf(int[] cells) => string.Join("+", cells.Select(cell => Spelling.OnOneLine(Names[cell])));

    private bool Means(int cell, Meaning meaning) => candidates.Meanings[cell].HasAny(meaning);

    private DurationColumn DurationIn(int cell) =>
        DurationColumn.Of(cell, candidates.Meanings[cell], [.. ValuesOf(cell)], thousandsMark);

    /// <summary>Tries the columns that are called durations, and those of any name that hold <c>0:09:30</c>.</summary>
    private DurationColumn? TrueDurationBeside(int[] timeCells, RoundedTimes rounded)
    {
        var named = candidates.SureDurations.Except(timeCells).ToList();
        var withColons = candidates.PossibleDurations.Where(cell => ValuesOf(cell).Any(value => value.Contains(':')));
        var others = candidates.Durations.Union(withColons).Except([.. timeCells, .. named]);
        return rounded.FindTrueDuration(named.Select(DurationIn), others.Select(DurationIn));
    }

    private EventTimeColumns? FindTimeByNameAlone(Meaning end) =>
        candidates.Times(end) is [var cell, ..] && Means(cell, Meaning.Time)
            ? new EventTimeColumns(cell, ClockCell: Table.Absent, IsUtc: false)
            : null;

    /// <param name="fallbackDateCell">The date to use if the cells hold only a time of day.</param>
    private EventTimeColumns? FindTime(List<int> cells, int fallbackDateCell = Table.Absent)
    {
        var wholeTimeCell = FirstCellWhereMost(cells, TimeText.IsTime);
        var clockCell = FirstCellWhereMost(cells, EventTimeColumns.IsTimeOfDay);
        var dateCell = clockCell == Table.Absent ? Table.Absent : FirstCellWhereMost(cells, EventTimeColumns.IsDate);
        if (wholeTimeCell != Table.Absent)
        {
            // Times that are all midnight are only dates, if another column has the time of day.
            var holdsOnlyDates = dateCell != Table.Absent && ValuesOf(wholeTimeCell).All(EventTimeColumns.IsDate);
            if (!holdsOnlyDates)
                return new EventTimeColumns(wholeTimeCell, ClockCell: Table.Absent, Means(wholeTimeCell, Meaning.Utc));
        }
        if (clockCell == Table.Absent)
            return null;
        if (dateCell == Table.Absent)
            dateCell = fallbackDateCell;
        if (dateCell == Table.Absent)
            dateCell = FirstCellWhereMost(candidates.SharedTimes, EventTimeColumns.IsDate);
        if (dateCell == Table.Absent)
            return null;
        return new EventTimeColumns(dateCell, clockCell, Means(clockCell, Meaning.Utc));
    }

    /// <summary>The first column in which half of the values or more pass a test.</summary>
    private int FirstCellWhereMost(List<int> cells, Func<string, bool> test)
    {
        foreach (var cell in cells)
        {
            var values = ValuesOf(cell).Take(TestedValues).ToList();
            if (values.Count > 0 && 2 * values.Count(test) >= values.Count)
                return cell;
        }
        return Table.Absent;
    }

    private StationColumns FindStation(Meaning end, int[] timeCells)
    {
        var cells = candidates.Stations(end).FindAll(cell => !timeCells.Contains(cell));
        var nameCell = FindStationName(cells);
        // Ids are tried before the name, whatever the columns are called.
        if (cells.Remove(nameCell))
            cells.Add(nameCell);
        return new StationColumns(
            [.. cells],
            nameCell,
            candidates.Coordinate(end, Meaning.Latitude),
            candidates.Coordinate(end, Meaning.Longitude)
        )
        {
            DoubtfulCells = [.. cells.Where(cell => cell != nameCell && candidates.IsDoubtful(cell, end))],
        };
    }

    private int FindStationName(List<int> cells)
    {
        if (cells is [var only])
            return only;
        var calledName = cells.FirstOrDefault(cell => Means(cell, Meaning.Name), Table.Absent);
        if (calledName != Table.Absent)
            return calledName;
        var notCalledId = cells.FindAll(cell => !Means(cell, Meaning.Id));
        return FirstCellWhereMost(notCalledId, value => value.Any(char.IsLetter));
    }
}
