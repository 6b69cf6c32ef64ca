using System.Globalization;
using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>How a file writes dates whose year comes last.</summary>
internal enum DateOrder
{
    Unknown,
    DayFirst,
    MonthFirst,
}

/// <summary>A time as a file wrote it.</summary>
/// <param name="Seconds">Since 1970: on the city's wall clock, or in UTC if the text gave its offset.</param>
internal readonly record struct WrittenTime(long Seconds, bool IsUtc = false);

/// <summary>Reads a date with a time of day, without allocating. Parts of a second are dropped.</summary>
internal static class TimeText
{
    // Other years are placeholders or slips, and one of them would stretch a replay over decades.
    private const int FirstYear = 1990;
    private const int LastYear = 2099;

    private static string[] MonthNameFormats =>
        field ??= [
            .. from date in (string[])
                [
                    "d-MMM-yyyy",
                    "d-MMM-yy",
                    "d MMM yyyy",
                    "d MMM yy",
                    "MMM d yyyy",
                    "dddd, MMMM d, yyyy",
                    "dddd, d MMMM yyyy",
                    "ddd, d MMM yyyy",
                    "d MMMM yyyy",
                    "MMM d, yyyy",
                    "MMMM d, yyyy",
                ]
            from time in (string[])["H:mm:ss.FFFFFFF", "H:mm", "h:mm:ss tt", "h:mm tt"]
            select $"{date} {time}",
        ];

    public static bool IsTime(string text) =>
        TryParse(text, DateOrder.DayFirst, out _) || TryParse(text, DateOrder.MonthFirst, out _);

    /// <summary>False also for a date such as 03/04/2025 while the order is <see cref="DateOrder.Unknown"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out WrittenTime time)
    {
        time = default;
        var at = 0;
        var first = Digits(text, ref at);
        var yearFirst = at == 4;
        var mark = at < text.Length ? text[at++] : '\0';
        var second = Digits(text, ref at);
        if (first < 0 || second < 0 || mark is not ('-' or '/' or '.') || !Take(text, ref at, mark))
        {
            return TryParseDigits(text, out time)
                || TryParseSerial(text, out time)
                || TryParseWithMonthName(text, out time);
        }

        var third = Digits(text, ref at);
        if (third < 0 || (!yearFirst && order == DateOrder.Unknown))
            return false;
        var (year, month, day) =
            yearFirst ? (first, second, third)
            : order == DateOrder.MonthFirst ? (third, first, second)
            : (third, second, first);
        // 25-03-17 could have its year at either end.
        if (!yearFirst && year < 100 && mark != '-')
            year += 2000;
        if (
            year is < FirstYear or > LastYear
            || month is < 1 or > 12
            || day < 1
            || day > DateTime.DaysInMonth(year, month)
        )
        {
            return false;
        }

        while (at < text.Length && text[at] is ' ' or 'T' or 't' or ',' or '\u00A0')
            at++;
        var hour = Digits(text, ref at);
        var divider = at < text.Length && text[at] == '.' ? '.' : ':';
        var minute = Take(text, ref at, divider) ? Digits(text, ref at) : -1;
        var seconds = Take(text, ref at, divider) ? Digits(text, ref at) : 0;
        int? offset = null;
        if (at < text.Length && !TryParseSuffix(text[at..], ref hour, out offset))
            return false;
        if (
            hour < 0
            || minute is < 0 or > 59
            || seconds is < 0 or > 59
            || (hour > 23 && (hour, minute, seconds) != (24, 0, 0))
        )
        {
            return false;
        }

        time = new WrittenTime(
            SecondsOf(new DateTime(year, month, day))
                + hour * Seconds.PerHour
                + minute * Seconds.PerMinute
                + seconds
                - (offset ?? 0),
            offset is not null
        );
        return true;
    }

    /// <summary>The fraction of a second, AM or PM, and the offset from UTC, each if it is there.</summary>
    private static bool TryParseSuffix(ReadOnlySpan<char> text, ref int hour, out int? offset)
    {
        offset = null;
        text = (text[0] is '.' or ',' ? text[1..].TrimStart("0123456789") : text).TrimStart();
        if (
            text is ['A' or 'a' or 'P' or 'p', .. var rest]
            && rest.TrimStart(". ") is ['M' or 'm', .. var after]
            && hour is >= 0 and <= 12
        )
        {
            hour = hour % 12 + (text[0] is 'P' or 'p' ? 12 : 0);
            text = after.TrimStart('.').TrimStart();
        }
        if (text is "Z" or "z" or "UTC" or "GMT")
        {
            offset = 0;
        }
        else if (text is ['+' or '-', ..])
        {
            var at = 1;
            var number = Digits(text, ref at);
            var (hours, minutes) =
                at == 5 ? Math.DivRem(number, 100) : (number, Take(text, ref at, ':') ? Digits(text, ref at) : 0);
            if (at == text.Length && hours is >= 0 and <= 18 && minutes is >= 0 and < 60)
                offset = (text[0] == '-' ? -1 : 1) * (hours * Seconds.PerHour + minutes * Seconds.PerMinute);
        }
        return text.IsEmpty || offset is not null;
    }

    /// <summary>Seconds, milliseconds or microseconds since 1970, or 20250317073000 with or without its seconds.</summary>
    private static bool TryParseDigits(ReadOnlySpan<char> text, out WrittenTime time)
    {
        time = default;
        var mark = text.IndexOfAny('.', ',');
        var digits = mark < 0 || text[(mark + 1)..].ContainsAnyExceptInRange('0', '9') ? text : text[..mark];
        if (digits.Length is 12 or 14)
        {
            var read = DateTime.TryParseExact(
                digits,
                "yyyyMMddHHmmss".AsSpan(0, digits.Length),
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var parsed
            );
            time = new WrittenTime(SecondsOf(parsed));
            return read && parsed.Year is >= FirstYear and <= LastYear;
        }
        if (
            digits.Length is not (10 or 13 or 16)
            || !long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var count)
        )
        {
            return false;
        }

        time = new WrittenTime(
            count
                / digits.Length switch
                {
                    10 => 1,
                    13 => 1000,
                    _ => 1_000_000,
                },
            IsUtc: true
        );
        return time.Seconds >= SecondsOf(new DateTime(FirstYear, 1, 1))
            && time.Seconds < SecondsOf(new DateTime(LastYear + 1, 1, 1));
    }

    /// <summary>A spreadsheet's count of days, which is what it saves when a date's cell has lost its format.</summary>
    private static bool TryParseSerial(ReadOnlySpan<char> text, out WrittenTime time)
    {
        var read =
            NumberText.TryParse(text, out var days)
            && days >= new DateTime(FirstYear, 1, 1).ToOADate()
            && days < new DateTime(LastYear + 1, 1, 1).ToOADate();
        time = read
            ? new WrittenTime((long)Math.Round((days - DateTime.UnixEpoch.ToOADate()) * Seconds.PerDay))
            : default;
        return read;
    }

    private static bool TryParseWithMonthName(ReadOnlySpan<char> text, out WrittenTime time)
    {
        var read = DateTime.TryParseExact(
            text,
            MonthNameFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowInnerWhite,
            out var parsed
        );
        time = new WrittenTime(SecondsOf(parsed));
        return read && parsed.Year is >= FirstYear and <= LastYear;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SecondsOf(DateTime time) => (time.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond;

    /// <summary>Up to four digits, or -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<char> text, ref int at)
    {
        var start = at;
        var number = 0;
        for (; at < text.Length && at < start + 4 && char.IsAsciiDigit(text[at]); at++)
            number = number * 10 + text[at] - '0';
        return at > start ? number : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Take(ReadOnlySpan<char> text, ref int at, char mark)
    {
        if (at >= text.Length || text[at] != mark)
            return false;
        at++;
        return true;
    }
}
