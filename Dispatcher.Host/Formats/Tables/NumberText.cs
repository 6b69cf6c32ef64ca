using System.Globalization;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Numbers as spreadsheets write them: with a decimal point or comma, and perhaps with their thousands marked.</summary>
internal static class NumberText
{
    private const int Longest = 64;

    public static bool TryParse(ReadOnlySpan<char> text, out double number)
    {
        number = 0;
        if (text.Length > Longest)
            return false;
        var decimalMark = text.LastIndexOfAny('.', ',');
        Span<char> plain = stackalloc char[Longest];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var marksThousands =
                text[i] is ' ' or '\u00A0' or '\u202F' or '\'' or '’'
                || (text[i] is '.' or ',' && text[i] != text[decimalMark]);
            if (!marksThousands || !HasThreeDigits(text[(i + 1)..]))
            {
                plain[length++] = text[i] switch
                {
                    ',' => '.',
                    '−' => '-',
                    var other => other,
                };
            }
        }
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out number)
            && double.IsFinite(number);
    }

    /// <summary>True for such as <c>1,234</c> in a file whose decimal mark is usually the other one.</summary>
    public static bool MayBeThousands(ReadOnlySpan<char> text, char usualMark) =>
        text.Length is >= 5 and <= 7
        && text[0] != '0'
        && text[^4] == (usualMark == '.' ? ',' : '.')
        && !text[..^4].ContainsAnyExceptInRange('0', '9')
        && HasThreeDigits(text[^3..]);

    private static bool HasThreeDigits(ReadOnlySpan<char> text) =>
        text.IndexOfAnyExceptInRange('0', '9') is var digits && (digits < 0 ? text.Length : digits) == 3;
}
