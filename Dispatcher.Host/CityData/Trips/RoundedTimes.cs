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

    private const int StandardErrorsAllowed = 4;

    /// <summary>Whether the times alone show it, with no duration to compare them to.</summary>
    public bool AreEvident => sample.Count >= RowsThatShowRounding && AreAllMultiplesOf(Seconds.PerHour);

    /// <summary>A column that agrees with the rounded times and is more exact. Null if there is none.</summary>
    /// <param name="named">Columns whose names say that they hold the trip's duration, the best first.</param>
    /// <param name="others">Columns that may as well hold a pause or a wait.</param>
    public DurationColumn? FindTrueDuration(IEnumerable<DurationColumn> named, IEnumerable<DurationColumn> others)
    {
        if (!AreAllMultiplesOf(QuarterHour))
            return null;
        return named.FirstOrDefault(IsTrueDuration)
            ?? others.Where(IsTrueDuration).Where(HasSameMean).MinBy(column => Math.Abs(ErrorsOf(column).Average()));
    }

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
        var errors = ErrorsOf(column);
        return 2 * errors.Count > rows.Count && errors.Exists(error => error != 0);
    }

    /// <summary>Rounding makes some trips longer and some shorter, but leaves their mean length as it is.</summary>
    private bool HasSameMean(DurationColumn column)
    {
        var errors = ErrorsOf(column);
        var mean = errors.Average();
        var standardError = Math.Sqrt(errors.Average(error => (error - mean) * (error - mean)) / errors.Count);
        return errors.Count < RowsThatShowRounding || Math.Abs(mean) <= StandardErrorsAllowed * standardError;
    }

    /// <summary>The duration less the span between the times, in the rows where rounding can explain it.</summary>
    private List<double> ErrorsOf(DurationColumn column) =>
        [
            .. sample
                .Where(row => !MissingValue.Matches(row[column.Cell]))
                .Select(row => column.SecondsIn(row[column.Cell]) - SpanIn(row) ?? double.NaN)
                .Where(error => Math.Abs(error) <= Seconds.PerHour),
        ];

    private long? SpanIn(string[] row) => SpanIn(row, DateOrder.DayFirst) ?? SpanIn(row, DateOrder.MonthFirst);

    private long? SpanIn(string[] row, DateOrder order) => SecondsIn(row, end, order) - SecondsIn(row, start, order);
}
