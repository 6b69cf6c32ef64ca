using System.Globalization;
using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Formats.Times;

/// <summary>Reads a date with a time of day, without allocating. Parts of a second are dropped.</summary>
internal static class TimeText
{
    // Other years are placeholders or typos, and one of them would stretch a file's period over decades.
    private const int FirstYear = 1990;
    private const int LastYear = 2099;

    private const int NoNumber = -1;
    private const int MaxDigits = 4;
    private const int MaxOffsetHours = 18;

    private static string[] MonthNameFormats => field ??= ListMonthNameFormats();

    public static bool IsTime(string text) =>
        TryParse(text, DateOrder.DayFirst, out _) || TryParse(text, DateOrder.MonthFirst, out _);

    /// <summary>False also for a date such as 03/04/2025 while the order is <see cref="DateOrder.Unknown"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, DateOrder order, out WrittenTime time)
    {
        time = default;
        var at = 0;
        var first = TakeNumber(text, ref at);
        var isYearFirst = at == MaxDigits;
        var mark = at < text.Length ? text[at] : '\0';
        at++;
        var second = TakeNumber(text, ref at);
        var isNumericDate =
            first != NoNumber && second != NoNumber && mark is '-' or '/' or '.' && Take(text, ref at, mark);
        if (!isNumericDate)
        {
            return TryParseDigitsOnly(text, out time)
                || TryParseSpreadsheetDays(text, out time)
                || TryParseWithMonthName(text, out time);
        }

        var third = TakeNumber(text, ref at);
        if (third == NoNumber || (!isYearFirst && order == DateOrder.Unknown))
            return false;
        var year = first;
        var month = second;
        var day = third;
        if (!isYearFirst)
        {
            // With dashes, as in 25-03-17, a short year could be at either end. So it is not accepted.
            year = third < 100 && mark != '-' ? third + 2000 : third;
            month = order == DateOrder.MonthFirst ? first : second;
            day = order == DateOrder.MonthFirst ? second : first;
        }
        if (!IsValidDate(year, month, day) || !TryParseTimeOfDay(text[at..], out var secondOfDay, out var utcOffset))
            return false;

        var midnight = SecondsOf(new DateTime(year, month, day));
        time = new WrittenTime(midnight + secondOfDay - (utcOffset ?? 0), IsUtc: utcOffset is not null);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsValidDate(int year, int month, int day) =>
        year is >= FirstYear and <= LastYear
        && month is >= 1 and <= 12
        && day >= 1
        && day <= DateTime.DaysInMonth(year, month);

    /// <param name="utcOffset">In seconds. Null if the text gives none.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseTimeOfDay(ReadOnlySpan<char> text, out int secondOfDay, out int? utcOffset)
    {
        secondOfDay = 0;
        utcOffset = null;
        var at = 0;
        while (at < text.Length && text[at] is ' ' or 'T' or 't' or ',' or '\u00A0')
            at++;
        var hour = TakeNumber(text, ref at);
        var mark = at < text.Length && text[at] == '.' ? '.' : ':';
        var minute = Take(text, ref at, mark) ? TakeNumber(text, ref at) : NoNumber;
        var second = Take(text, ref at, mark) ? TakeNumber(text, ref at) : 0;
        if (at < text.Length && !TryParseSuffix(text[at..], ref hour, out utcOffset))
            return false;
        if (hour == NoNumber || minute is < 0 or > 59 || second is < 0 or > 59)
            return false;

        secondOfDay = hour * Seconds.PerHour + minute * Seconds.PerMinute + second;
        // 24:00:00 is the last time of a day.
        return secondOfDay <= Seconds.PerDay;
    }

    /// <summary>The fraction of a second, AM or PM, and the offset from UTC, each if it is there.</summary>
    private static bool TryParseSuffix(ReadOnlySpan<char> text, ref int hour, out int? utcOffset)
    {
        if (text[0] is '.' or ',')
            text = text[1..].TrimStart("0123456789");
        text = text.TrimStart();
        if (hour is >= 0 and <= 12 && TakeAmOrPm(ref text, out var isPm))
            hour = hour % 12 + (isPm ? 12 : 0);
        utcOffset = ParseUtcOffset(text);
        return text.IsEmpty || utcOffset is not null;
    }

    /// <summary>Takes "PM", "pm", "p. m." and the like from the start of the text.</summary>
    private static bool TakeAmOrPm(ref ReadOnlySpan<char> text, out bool isPm)
    {
        isPm = text is ['P' or 'p', ..];
        if (!isPm && text is not ['A' or 'a', ..])
            return false;
        var rest = text[1..].TrimStart(". ");
        if (rest is not ['M' or 'm', ..])
            return false;
        text = rest[1..].TrimStart('.').TrimStart();
        return true;
    }

    /// <summary>The seconds in "Z", "+02", "+0200" or "+02:00". Null for any other text.</summary>
    private static int? ParseUtcOffset(ReadOnlySpan<char> text)
    {
        if (text is "Z" or "z" or "UTC" or "GMT")
            return 0;
        if (text is not ['+' or '-', ..])
            return null;
        var sign = text[0] == '-' ? -1 : 1;
        var digits = text[1..];
        var at = 0;
        var hours = TakeNumber(digits, ref at);
        var minutes = 0;
        if (at == MaxDigits)
        {
            minutes = hours % 100;
            hours /= 100;
        }
        else if (Take(digits, ref at, ':'))
        {
            minutes = TakeNumber(digits, ref at);
        }
        if (at != digits.Length || hours is < 0 or > MaxOffsetHours || minutes is < 0 or > 59)
            return null;
        return sign * (hours * Seconds.PerHour + minutes * Seconds.PerMinute);
    }

    /// <summary>A Unix time, or 20250317073000 with or without its seconds. Decimals are dropped.</summary>
    private static bool TryParseDigitsOnly(ReadOnlySpan<char> text, out WrittenTime time)
    {
        var mark = text.IndexOfAny('.', ',');
        var hasDecimals = mark >= 0 && NumberText.IsAllDigits(text[(mark + 1)..]);
        var digits = hasDecimals ? text[..mark] : text;
        if (digits.Length is not (12 or 14))
            return TryParseUnixTime(digits, out time);

        var format = "yyyyMMddHHmmss".AsSpan(0, digits.Length);
        var isRead = DateTime.TryParseExact(
            digits,
            format,
            CultureInfo.InvariantCulture,
            DateTimeStyles.None,
            out var parsed
        );
        time = new WrittenTime(SecondsOf(parsed));
        return isRead && parsed.Year is >= FirstYear and <= LastYear;
    }

    /// <summary>Seconds, milliseconds or microseconds since 1970. The number of digits tells which.</summary>
    private static bool TryParseUnixTime(ReadOnlySpan<char> digits, out WrittenTime time)
    {
        time = default;
        var unitsPerSecond = digits.Length switch
        {
            10 => 1,
            13 => 1000,
            16 => 1_000_000,
            _ => 0,
        };
        if (
            unitsPerSecond == 0
            || !long.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var units)
        )
        {
            return false;
        }

        time = new WrittenTime(units / unitsPerSecond, IsUtc: true);
        return time.Seconds >= SecondsOf(StartOfYear(FirstYear)) && time.Seconds < SecondsOf(StartOfYear(LastYear + 1));
    }

    /// <summary>A spreadsheet's count of days, which is what it saves when a date's cell has lost its format.</summary>
    private static bool TryParseSpreadsheetDays(ReadOnlySpan<char> text, out WrittenTime time)
    {
        time = default;
        if (!NumberText.TryParse(text, out var days))
            return false;
        if (days < StartOfYear(FirstYear).ToOADate() || days >= StartOfYear(LastYear + 1).ToOADate())
            return false;
        var daysSince1970 = days - DateTime.UnixEpoch.ToOADate();
        time = new WrittenTime((long)Math.Round(daysSince1970 * Seconds.PerDay));
        return true;
    }

    private static bool TryParseWithMonthName(ReadOnlySpan<char> text, out WrittenTime time)
    {
        var isRead = DateTime.TryParseExact(
            text,
            MonthNameFormats,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AllowInnerWhite,
            out var parsed
        );
        time = new WrittenTime(SecondsOf(parsed));
        return isRead && parsed.Year is >= FirstYear and <= LastYear;
    }

    private static string[] ListMonthNameFormats()
    {
        string[] dates =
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
        ];
        string[] times = ["H:mm:ss.FFFFFFF", "H:mm", "h:mm:ss tt", "h:mm tt"];
        return [.. dates.SelectMany(date => times.Select(time => $"{date} {time}"))];
    }

    private static DateTime StartOfYear(int year) => new(year, month: 1, day: 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long SecondsOf(DateTime time) => (time.Ticks - DateTime.UnixEpoch.Ticks) / TimeSpan.TicksPerSecond;

    /// <summary>Reads up to four digits and moves past them. Gives <see cref="NoNumber"/> if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeNumber(ReadOnlySpan<char> text, ref int at)
    {
        var start = at;
        var number = 0;
        while (at < text.Length && at < start + MaxDigits && char.IsAsciiDigit(text[at]))
        {
            number = number * 10 + text[at] - '0';
            at++;
        }
        return at > start ? number : NoNumber;
    }

    /// <summary>Moves past the mark, if it comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Take(ReadOnlySpan<char> text, ref int at, char mark)
    {
        if (at >= text.Length || text[at] != mark)
            return false;
        at++;
        return true;
    }
}
