using System.Globalization;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using NodaTime;

namespace BikeDispatch.Host.CityData;

/// <summary>
/// Reads when a measurement was taken: as trips write it, or as a bare date, a Unix time, or a date and an hour in two cells.
/// </summary>
/// <param name="cells">The date or whole time; or the date and the time of day; or year, month, day and perhaps the time of day.</param>
/// <param name="reopen">Null for a pipe.</param>
internal sealed class ReadingTimes(Table table, int[] cells, Func<Table>? reopen)
{
    private DateOrder order;

    public bool TryRead(out WrittenTime time)
    {
        var text = TextOf(table);
        if (TryParse(text, order, out time))
            return true;
        if (
            order == DateOrder.Unknown
            && (TryParse(text, DateOrder.DayFirst, out _) || TryParse(text, DateOrder.MonthFirst, out _))
        )
        {
            // Dates with dots have the day first wherever they are the custom.
            order = OrderShownBy(text)
                ?? FindOrderInFile()
                ?? (text[..3].Contains('.') ? DateOrder.DayFirst : (DateOrder?)null)
                ?? throw table.Error(
                    cells[0],
                    "could have the day or the month first, and no other date tells. Write dates as 2025-03-17."
                );
            return TryParse(text, order, out time);
        }
        return OrderShownBy(text) is null
            ? false
            : throw table.Error(
                cells[0],
                "has its day and month in the other order than dates elsewhere in the file. Write all as 2025-03-17."
            );
    }

    public static LocalDateTime WallOf(WrittenTime time, DateTimeZone zone) =>
        Instant.FromUnixTimeSeconds(time.Seconds).InZone(time.IsUtc ? zone : DateTimeZone.Utc).LocalDateTime;

    private ReadOnlySpan<char> TextOf(Table row) =>
        cells switch
        {
            [var date, var hour] when !row[date].Contains(':') => $"{WithDashes(row[date])} {TimeOfDay(row[hour])}",
            [var year, var month, var day] => $"{row[year]}-{row[month]}-{row[day]}",
            [var year, var month, var day, var hour] => $"{row[year]}-{row[month]}-{row[day]} {TimeOfDay(row[hour])}",
            _ => row[cells[0]],
        };

    private static string TimeOfDay(ReadOnlySpan<char> text) => text.Length is 1 or 2 ? $"{text}:00" : text.ToString();

    private static string WithDashes(ReadOnlySpan<char> date) =>
        date.Length == 8 && !date.ContainsAnyExceptInRange('0', '9')
            ? $"{date[..4]}-{date[4..6]}-{date[6..]}"
            : date.ToString();

    private static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out WrittenTime time)
    {
        if (text.Length < 8 || text.ContainsAnyExceptInRange('0', '9'))
        {
            return TimeText.TryParse(text, order, out time)
                || TimeText.TryParse($"{text.TrimEnd()} 00:00", order, out time);
        }
        // 2025031707 is also a Unix time, but one in 2034; and Unix times that begin with 19 or 20 are all after 2029.
        if (text.Length is 8 or 10 or 12 or 14 && text is ['1', '9', ..] or ['2', '0', ..])
        {
            var full = text.ToString().PadRight(14, '0');
            return TimeText.TryParse(
                $"{WithDashes(full.AsSpan(0, 8))} {full[8..10]}:{full[10..12]}:{full[12..]}",
                order,
                out time
            );
        }
        var isUnix = text.Length is 10 or 13 && text[0] <= '3';
        time = isUnix ? new WrittenTime(long.Parse(text[..10], CultureInfo.InvariantCulture), IsUtc: true) : default;
        return isUnix;
    }

    private static DateOrder? OrderShownBy(ReadOnlySpan<char> text) =>
        (TryParse(text, DateOrder.DayFirst, out _), TryParse(text, DateOrder.MonthFirst, out _)) switch
        {
            (true, false) => DateOrder.DayFirst,
            (false, true) => DateOrder.MonthFirst,
            _ => null,
        };

    private DateOrder? FindOrderInFile()
    {
        using var again = reopen?.Invoke()
            ?? throw table.Error(
                "the order of day and month takes a second reading, which a pipe does not allow. Save it as a file."
            );
        while (again.Next())
        {
            if (OrderShownBy(TextOf(again)) is { } shown)
                return shown;
        }
        return null;
    }
}
