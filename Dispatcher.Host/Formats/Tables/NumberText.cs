using System.Globalization;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Numbers as spreadsheets write them: with a decimal point or comma, and perhaps thousands marks.</summary>
internal static class NumberText
{
    private const int MaxLength = 64;

    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        if (text.Length > MaxLength)
            return false;
        var lastMarkAt = text.LastIndexOfAny('.', ',');
        var decimalMark = lastMarkAt < 0 ? '.' : text[lastMarkAt];
        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (CanMarkThousands(text[i], decimalMark) && StartsWithExactlyThreeDigits(text[(i + 1)..]))
                continue;
            plain[length] = text[i] switch
            {
                ',' => '.',
                '−' or '－' => '-',
                '．' => '.',
                >= '０' and <= '９' => (char)(text[i] - '０' + '0'),
                _ => text[i],
            };
            length++;
        }
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number);
    }

    /// <summary>Reads <c>1,234</c> as a whole number if its mark is <paramref name="thousandsMark"/>.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, char? thousandsMark, out double number)
    {
        if (thousandsMark is { } mark && IsInGroupsOfThree(text, mark))
            return TryParse(text.ToString().Replace(mark, ' '), out number);
        return TryParse(text, out number);
    }

    /// <summary>True for <c>1,234</c> or <c>-1,234,567</c>, if the mark is a comma.</summary>
    public static bool IsInGroupsOfThree(ReadOnlySpan<char> text, char mark)
    {
        text = text.TrimStart('-');
        var firstMarkAt = text.IndexOf(mark);
        if (firstMarkAt is < 1 or > 3 || text[0] == '0' || !IsAllDigits(text[..firstMarkAt]))
            return false;
        var rest = text[firstMarkAt..];
        while (rest.Length >= 4 && rest[0] == mark && IsAllDigits(rest[1..4]))
            rest = rest[4..];
        return rest.IsEmpty;
    }

    /// <summary>True for a number such as <c>1,234</c> in a file whose decimal mark is usually the other one.</summary>
    public static bool MayBeThousands(ReadOnlySpan<char> text, char usualDecimalMark)
    {
        if (text.Length is < 5 or > 7 || text[0] == '0')
            return false;
        var otherMark = usualDecimalMark == '.' ? ',' : '.';
        return text[^4] == otherMark && IsAllDigits(text[..^4]) && IsAllDigits(text[^3..]);
    }

    /// <summary>True also for an empty text.</summary>
    public static bool IsAllDigits(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9');

    private static bool CanMarkThousands(char character, char decimalMark) =>
        character is ' ' or '\u00A0' or '\u202F' or '\'' or '’' or '.' or ',' && character != decimalMark;

    private static bool StartsWithExactlyThreeDigits(ReadOnlySpan<char> text)
    {
        var firstOther = text.IndexOfAnyExceptInRange('0', '9');
        var digits = firstOther < 0 ? text.Length : firstOther;
        return digits == 3;
    }
}
