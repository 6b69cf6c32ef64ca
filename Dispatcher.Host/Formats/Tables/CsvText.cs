using System.Buffers;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Users' text in a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\r\n\t");

    public static string Cell(string text)
    {
        if (LooksLikeFormula(text))
            text = $"'{text}";
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <summary>Removes the apostrophe that <see cref="Cell"/> adds.</summary>
    public static ReadOnlySpan<char> WithoutApostrophe(ReadOnlySpan<char> cell) =>
        cell is ['\'', .. var text] && LooksLikeFormula(text) ? text : cell;

    private static bool LooksLikeFormula(ReadOnlySpan<char> text) =>
        text.TrimStart('\'') is ['=' or '+' or '-' or '@', ..] && !NumberText.TryParse(text, out _);
}
