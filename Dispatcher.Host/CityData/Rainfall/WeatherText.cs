using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Reads the cells of a weather file.</summary>
internal static partial class WeatherText
{
    /// <summary>False if the text is neither an amount nor a usual way to say that there is no measurement.</summary>
    public static bool TryParseAmount(ReadOnlySpan<char> text, out double? amount)
    {
        amount = null;
        var word = Spelling.Fold(text);
        var isTrace = word is "t" or "tr" or "trace" or "traces" or "ip" or "spur" || text.StartsWith('<');
        if (isTrace)
        {
            amount = 0;
            return true;
        }
        // An "s" or a star after a number marks it as suspect.
        if (!NumberText.TryParse(text.TrimEnd("sS*"), out var number))
            return word is "" or "m" or "na" or "nan" or "null" or "none" or "missing";
        // Services mark a gap with -9999 or with nines.
        var isGap = number is < 0 or 99.99 or 999 or 999.9 or >= 9999;
        amount = isGap ? null : number;
        return true;
    }

    /// <summary>Whether a description says rain or snow. Null if it is empty, or a code that we do not know.</summary>
    public static bool? IsWet(ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || NumberText.TryParse(text, out _))
            return null;
        return WetWords().IsMatch(text) && !Negation().IsMatch(text);
    }

    [GeneratedRegex(
        @"rain|drizzle|shower|thunder|t-?storm|snow|sleet|hail|\bwet\b|plui|pluv|averse|bruine|orage|neige"
            + "|regen|regn|schauer|niesel|gewitter|schnee"
            + "|lluvi|llovizna|chubasco|tormenta|nieve|piogg|piov|temporale|rovesci|neve|chuv|sneeuw",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WetWords();

    [GeneratedRegex(
        @"^(no|not|kein|sans|pas de|sin|senza|sem|geen)[ _-]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Negation();
}
