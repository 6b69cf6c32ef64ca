using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>Where a table says when something happened. A time of day is required.</summary>
/// <param name="ClockCell">The time of day, or <see cref="Table.Absent"/> if the date's cell holds it too.</param>
/// <param name="IsUtc">Whether the column's name says so.</param>
internal sealed record EventTimeColumns(int DateCell, int ClockCell, bool IsUtc) : ITimeColumns
{
    private const int MaxLength = 64;

    // A time of day is read by putting it after this date.
    private const string AnyDate = "2000-01-01";
    private const long AnyDateSeconds = 946_684_800;

    public bool HasClockCell => ClockCell != Table.Absent;

    public int[] Cells => HasClockCell ? [DateCell, ClockCell] : [DateCell];

    public static bool IsTimeOfDay(string text) =>
        !IsDate(text) && TryReadDateAndClock(AnyDate, text, DateOrder.Unknown, out _);

    /// <summary>True also for a date at midnight, which is how a spreadsheet may save one.</summary>
    public static bool IsDate(string text) =>
        TryReadDate(text, DateOrder.DayFirst, out _) || TryReadDate(text, DateOrder.MonthFirst, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(Table row, DateOrder order, out WrittenTime time) =>
        TryRead(row[DateCell], row[ClockCell], order, out time);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(ReadOnlySpan<char> date, ReadOnlySpan<char> clock, DateOrder order, out WrittenTime time)
    {
        var isRead = HasClockCell
            ? TryReadDateAndClock(date, clock, order, out time)
            : TimeText.TryParse(date, order, out time);
        if (IsUtc)
            time = time with { IsUtc = true };
        return isRead;
    }

    private static bool TryReadDateAndClock(
        ReadOnlySpan<char> date,
        ReadOnlySpan<char> clock,
        DateOrder order,
        out WrittenTime time
    )
    {
        time = default;
        if (clock.IsEmpty || !TryReadDate(date, order, out var midnight))
            return false;
        if (!clock.Contains(':'))
        {
            // A spreadsheet may save a time of day as a fraction of a day.
            var isFraction = NumberText.TryParse(clock, out var fraction) && fraction is >= 0 and < 1;
            time = new WrittenTime(midnight.Seconds + (long)Math.Round(fraction * Seconds.PerDay));
            return isFraction;
        }
        if (!TryParseTogether(AnyDate, clock, order, out var onAnyDate))
            return false;
        time = onAnyDate with { Seconds = midnight.Seconds + onAnyDate.Seconds - AnyDateSeconds };
        return true;
    }

    private static bool TryReadDate(ReadOnlySpan<char> date, DateOrder order, out WrittenTime midnight)
    {
        var isRead =
            TryParseTogether(date, "0:00", order, out midnight) || TimeText.TryParse(date, order, out midnight);
        return isRead && midnight.Seconds % Seconds.PerDay == 0;
    }

    private static bool TryParseTogether(
        ReadOnlySpan<char> date,
        ReadOnlySpan<char> clock,
        DateOrder order,
        out WrittenTime time
    )
    {
        time = default;
        Span<char> both = stackalloc char[MaxLength];
        return both.TryWrite($"{date} {clock}", out var length) && TimeText.TryParse(both[..length], order, out time);
    }
}
