using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Some operators round trips' times to hide who rode, and give the true duration beside them.</summary>
internal sealed class RoundedTimes(List<string[]> sample, EventTimeColumns start, EventTimeColumns? end)
{
    private const int QuarterHour = 15 * Seconds.PerMinute;

    /// <summary>Fewer trips may all start and end on the hour by chance.</summary>
    private const int RowsThatShowRounding = 20;

    /// <summary>Whether the times alone show it, with no duration to compare them to.</summary>
    public bool AreEvident => sample.Count >= RowsThatShowRounding && AreAllMultiplesOf(Seconds.PerHour);

    /// <summary>The first candidate that agrees with the rounded times and is more exact. Null if none is.</summary>
    public DurationColumn? FindTrueDuration(IEnumerable<DurationColumn> candidates) =>
        AreAllMultiplesOf(QuarterHour) ? candidates.FirstOrDefault(IsTrueDuration) : null;

    private static long? SecondsIn(string[] row, EventTimeColumns? columns, DateOrder order)
    {
        if (columns is null)
            return null;
        var clock = columns.HasClockCell ? row[columns.ClockCell] : "";
        return columns.TryRead(row[columns.DateCell], clock, order, out var time) ? time.Seconds : null;
    }

    private bool AreAllMultiplesOf(long step)
    {
        var times = sample
            .SelectMany(row => new[] { start, end }.Select(columns => SecondsInEitherOrder(row, columns)))
            .OfType<long>()
            .ToList();
        return times.Count > 0 && times.TrueForAll(time => time % step == 0);

        static long? SecondsInEitherOrder(string[] row, EventTimeColumns? columns) =>
            SecondsIn(row, columns, DateOrder.DayFirst) ?? SecondsIn(row, columns, DateOrder.MonthFirst);
    }

    private bool IsTrueDuration(DurationColumn column)
    {
        var rows = sample.FindAll(row => !MissingValue.Matches(row[column.Cell]));
        // A column that never changes is something else, such as an offset from UTC.
        if (rows.Count > 1 && rows.TrueForAll(row => row[column.Cell] == rows[0][column.Cell]))
            return false;
        // Here 0:45 means hours and minutes, and only repeats the times.
        var inMinutes = rows.Count(row => Seconds.PerMinute * column.SecondsIn(row[column.Cell]) == SpanIn(row));
        if (2 * inMinutes > rows.Count)
            return false;
        var differences = rows.ConvertAll(row => DifferenceIn(row, column));
        var agreeing = differences.FindAll(difference => difference <= Seconds.PerHour);
        return 2 * agreeing.Count > rows.Count && agreeing.Exists(difference => difference > 0);
    }

    /// <summary>How many seconds the duration is from the span between the times. NaN if one is unreadable.</summary>
    private double DifferenceIn(string[] row, DurationColumn column) =>
        SpanIn(row) is { } span ? Math.Abs(column.SecondsIn(row[column.Cell]) - span) : double.NaN;

    private long? SpanIn(string[] row) => SpanIn(row, DateOrder.DayFirst) ?? SpanIn(row, DateOrder.MonthFirst);

    private long? SpanIn(string[] row, DateOrder order) => SecondsIn(row, end, order) - SecondsIn(row, start, order);
}
