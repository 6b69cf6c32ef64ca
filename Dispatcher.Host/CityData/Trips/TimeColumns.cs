using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Where a time is written: whole in <paramref name="Date"/>, or with its time of day in <paramref name="Clock"/>.</summary>
/// <param name="IsUtc">Whether the column's name says so.</param>
internal sealed record TimeColumns(int Date, int Clock, bool IsUtc)
{
    private const int Longest = 64;

    public int[] Cells => Clock == Table.Absent ? [Date] : [Date, Clock];

    public static bool IsClock(string text) => !IsDate(text) && TryJoin("2000-01-01", text, DateOrder.Unknown, out _);

    /// <summary>True also for a date at midnight, which is how a spreadsheet may save one.</summary>
    public static bool IsDate(string text) =>
        TryMidnight(text, DateOrder.DayFirst, out _) || TryMidnight(text, DateOrder.MonthFirst, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryRead(Table row, DateOrder order, out WrittenTime time)
    {
        var read =
            Clock == Table.Absent
                ? TimeText.TryParse(row[Date], order, out time)
                : TryJoin(row[Date], row[Clock], order, out time);
        if (IsUtc)
            time = time with { IsUtc = true };
        return read;
    }

    /// <summary>The order of day and month in which alone the row's time can be read, if there is one.</summary>
    public DateOrder? OrderShownBy(Table row) =>
        (TryRead(row, DateOrder.DayFirst, out _), TryRead(row, DateOrder.MonthFirst, out _)) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => null,
        };

    private static bool TryJoin(
        ReadOnlySpan<char> date,
        ReadOnlySpan<char> clock,
        DateOrder order,
        out WrittenTime time
    )
    {
        time = default;
        if (clock.IsEmpty || !TryMidnight(date, order, out var midnight))
            return false;
        if (!clock.Contains(':'))
        {
            // A spreadsheet's fraction of a day.
            var read = NumberText.TryParse(clock, out var part) && part is >= 0 and < 1;
            time = new WrittenTime(midnight.Seconds + (long)Math.Round(part * Seconds.PerDay));
            return read;
        }
        const long Millennium = 946_684_800;
        if (!TryParseTogether("2000-01-01", clock, order, out var onMillennium))
            return false;
        time = onMillennium with { Seconds = midnight.Seconds + onMillennium.Seconds - Millennium };
        return true;
    }

    private static bool TryMidnight(ReadOnlySpan<char> date, DateOrder order, out WrittenTime midnight) =>
        (TryParseTogether(date, "0:00", order, out midnight) || TimeText.TryParse(date, order, out midnight))
        && midnight.Seconds % Seconds.PerDay == 0;

    private static bool TryParseTogether(
        ReadOnlySpan<char> date,
        ReadOnlySpan<char> clock,
        DateOrder order,
        out WrittenTime time
    )
    {
        time = default;
        Span<char> both = stackalloc char[Longest];
        return both.TryWrite($"{date} {clock}", out var length) && TimeText.TryParse(both[..length], order, out time);
    }
}
