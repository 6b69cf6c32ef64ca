using System.Globalization;
using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>Where a table says when something was measured. A bare date, or a date and an hour, is enough.</summary>
/// <param name="cells">
/// One cell with a date or a whole time; or a date and a time of day; or year, month, day and perhaps a time of day.
/// </param>
internal sealed class MeasurementTimeColumns(int[] cells) : ITimeColumns
{
    private const int CompactDateLength = 8;
    private const int CompactTimeLength = 14;
    private const int UnixSecondsLength = 10;
    private const int UnixMillisecondsLength = 13;

    public int DateCell => cells[0];

    public bool HasClockCell => cells.Length is 2 or 4;

    public bool TryRead(Table row, DateOrder order, out WrittenTime time)
    {
        var text = TextIn(row);
        if (text.Length < CompactDateLength || !NumberText.IsAllDigits(text))
        {
            return TimeText.TryParse(text, order, out time)
                || TimeText.TryParse($"{text.TrimEnd()} 00:00", order, out time);
        }
        return IsCompactTime(text) ? TryParseCompactTime(text, order, out time) : TryParseUnixTime(text, out time);
    }

    private ReadOnlySpan<char> TextIn(Table row) =>
        cells switch
        {
            [var date, var hour] when !row[date].Contains(':') => $"{WithDashes(row[date])} {WithMinutes(row[hour])}",
            [var year, var month, var day] => $"{row[year]}-{row[month]}-{row[day]}",
            [var year, var month, var day, var hour] => $"{row[year]}-{row[month]}-{row[day]} {WithMinutes(row[hour])}",
            _ => row[DateCell],
        };

    private static string WithMinutes(ReadOnlySpan<char> hour) =>
        hour.Length is 1 or 2 ? $"{hour}:00" : hour.ToString();

    private static string WithDashes(ReadOnlySpan<char> date) =>
        date.Length == CompactDateLength && NumberText.IsAllDigits(date)
            ? $"{date[..4]}-{date[4..6]}-{date[6..]}"
            : date.ToString();

    /// <summary>
    /// Such as 20250317 or 2025031707. The second could be a Unix time too, but all Unix times that begin with 19 or
    /// 20 are after 2029.
    /// </summary>
    private static bool IsCompactTime(ReadOnlySpan<char> digits) =>
        digits.Length is 8 or 10 or 12 or 14 && digits[..2] is "19" or "20";

    private static bool TryParseCompactTime(ReadOnlySpan<char> digits, DateOrder order, out WrittenTime time)
    {
        var full = digits.ToString().PadRight(CompactTimeLength, '0');
        var date = WithDashes(full.AsSpan(0, CompactDateLength));
        return TimeText.TryParse($"{date} {full[8..10]}:{full[10..12]}:{full[12..]}", order, out time);
    }

    private static bool TryParseUnixTime(ReadOnlySpan<char> digits, out WrittenTime time)
    {
        time = default;
        // One that begins with 4 is after 2095.
        if (digits.Length is not (UnixSecondsLength or UnixMillisecondsLength) || digits[0] > '3')
            return false;
        time = new WrittenTime(long.Parse(digits[..UnixSecondsLength], CultureInfo.InvariantCulture), IsUtc: true);
        return true;
    }
}
