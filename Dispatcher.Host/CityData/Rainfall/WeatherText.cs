using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>The cells of a weather file.</summary>
internal static partial class WeatherText
{
    /// <summary>False if the text is neither an amount nor a usual way to say that there is no measurement.</summary>
    public static bool TryAmount(ReadOnlySpan<char> text, out double? amount)
    {
        amount = null;
        var word = Spelling.Fold(text);
        if (word is "t" or "tr" or "trace" or "traces" or "ip" or "spur" || text is ['<', ..])
            amount = 0;
        else if (NumberText.TryParse(text.TrimEnd("sS*"), out var number))
            amount = number is < 0 or 99.99 or 999 or 999.9 or >= 9999 ? null : number; // Services mark a gap with -9999 or with nines.
        else
            return word is "" or "m" or "na" or "nan" or "null" or "none" or "missing";
        return true;
    }

    /// <summary>Whether the words tell of rain or snow. Null for a bare number, whose code is not known.</summary>
    public static bool? IsWet(ReadOnlySpan<char> text) =>
        NumberText.TryParse(text, out _) ? null : WetWords().IsMatch(text) && !Denial().IsMatch(text);

    [GeneratedRegex(
        @"rain|drizzle|shower|thunder|t-?storm|snow|sleet|hail|\bwet\b|plui|pluv|averse|bruine|orage|neige|regen|regn|schauer|niesel|gewitter|schnee"
            + "|lluvi|llovizna|chubasco|tormenta|nieve|piogg|piov|temporale|rovesci|neve|chuv|sneeuw",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WetWords();

    [GeneratedRegex(
        @"^(no|not|kein|sans|pas de|sin|senza|sem|geen)[ _-]",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Denial();
}
