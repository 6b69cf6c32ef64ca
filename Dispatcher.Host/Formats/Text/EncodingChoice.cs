using System.Text;
using System.Text.RegularExpressions;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>How to decode a file that is not UTF-8: as the user named, or else as Windows does in a country.</summary>
internal sealed partial record EncodingChoice(string? Country = null, Encoding? Named = null)
{
    private const int Western = 1252;

    private int CodePageOfCountry =>
        Country switch
        {
            "KR" => 949,
            "JP" => 932,
            "CN" => 936,
            "TW" or "HK" or "MO" => 950,
            "TH" => 874,
            "PL" or "CZ" or "SK" or "HU" or "SI" or "HR" or "RO" or "BA" or "AL" => 1250,
            "RU" or "UA" or "BY" or "BG" or "MK" or "KZ" => 1251,
            "GR" or "CY" => 1253,
            "TR" or "AZ" => 1254,
            "IL" => 1255,
            "AE" or "SA" or "QA" or "EG" or "IR" => 1256,
            "EE" or "LV" or "LT" => 1257,
            "VN" => 1258,
            _ => Western,
        };

    /// <summary>Reads the value of <c>--encoding</c>. Null if there is none.</summary>
    public static Encoding? ParseOption(string? name) =>
        name is null
            ? null
            : Find(name)
                ?? throw new InputException(
                    $"--encoding: {Spelling.Quote(name)} is not an encoding. "
                        + "Give a name such as cp949, big5, shift_jis, gbk or windows-1250."
                );

    /// <param name="file">What messages call it.</param>
    public TextReader Decode(LimitedStream bytes, string file, ILogger log)
    {
        // In UTF-16, every other byte of ASCII text is zero.
        if (bytes.Head is [not 0, 0, not 0, 0])
            return ReaderOf(bytes, Encoding.Unicode);
        if (bytes.Head is [0, not 0, 0, not 0])
            return ReaderOf(bytes, Encoding.BigEndianUnicode);
        if (Named is UnicodeEncoding or UTF32Encoding or UTF8Encoding)
            return ReaderOf(bytes, Named);

        var hasByteOrderMark = bytes.Head is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (hasByteOrderMark || (Named is null && CodePageOfCountry == Western))
        {
            var fallback = new Windows1252Fallback(onFirstUse: () => WarnOfGuess("Windows-1252"));
            var utf8 = Encoding.GetEncoding(Encoding.UTF8.CodePage, EncoderFallback.ReplacementFallback, fallback);
            return ReaderOf(bytes, utf8);
        }
        if (Named is not null)
            return new Utf8OrCodePageReader(bytes, Named, onCodePage: null);
        // The usual fallback would drop a separator that follows a Western accent, taking both for one bad letter.
        var western = new Windows1252Fallback(onFirstUse: () => { });
        return new Utf8OrCodePageReader(
            bytes,
            CodePagesEncodingProvider.Instance.GetEncoding(
                CodePageOfCountry,
                EncoderFallback.ReplacementFallback,
                western
            )!,
            onCodePage: () => WarnOfGuess($"cp{CodePageOfCountry}, the usual code page in {Country}")
        );

        void WarnOfGuess(string guess) =>
            log.Warn(
                $"{file} is not UTF-8, so it is read as {guess}. "
                    + "If names look wrong, save it as UTF-8, or give --encoding to fit or init."
            );
    }

    private static StreamReader ReaderOf(Stream bytes, Encoding encoding) =>
        new(bytes, encoding, detectEncodingFromByteOrderMarks: true, Limits.BufferBytes);

    private static Encoding? Find(string name)
    {
        var codePages = CodePagesEncodingProvider.Instance;
        if (CodePageNumber().Match(name) is { Success: true } numbered)
            return codePages.GetEncoding(int.Parse(numbered.Groups[1].ValueSpan, provider: null));
        return Spelling.Fold(name) switch
        {
            "utf8" => Encoding.UTF8,
            "utf16" or "utf16le" => Encoding.Unicode,
            "utf16be" => Encoding.BigEndianUnicode,
            "latin1" or "iso88591" => Encoding.Latin1,
            // Files that are called EUC-KR often use the further letters of its Windows form.
            "euckr" => codePages.GetEncoding(949),
            _ => codePages.GetEncoding(name),
        };
    }

    [GeneratedRegex("^(?:cp|ms|windows)?-?([0-9]{3,4})$", RegexOptions.IgnoreCase)]
    private static partial Regex CodePageNumber();
}
