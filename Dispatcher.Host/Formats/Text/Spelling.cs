using System.Globalization;

namespace BikeDispatch.Host.Formats.Text;

/// <summary>Compares and quotes what users typed.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;
    private const string AccentedLetters =
        "àáâãäåāăąçćĉċčďđèéêëēĕėęěĝğġģĥħìíîïĩīĭįİıĵķĺļľłñńņňòóôõöøōŏőŕŗřśŝşšșţťțùúûüũūŭůűųŵýÿŷźżž";
    private const string UnaccentedLetters =
        "aaaaaaaaacccccddeeeeeeeeegggghhiiiiiiiiiijkllllnnnnooooooooorrrssssstttuuuuuuuuuuwyyyzzz";

    /// <summary>Only the letters and digits, in lower case: "Started At" and "started_at" are one name.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new char[text.Length];
        var length = 0;
        foreach (var character in text)
        {
            if (!char.IsLetterOrDigit(character))
                continue;
            folded[length] = char.ToLowerInvariant(character);
            length++;
        }
        return new string(folded, 0, length);
    }

    public static string FoldWithoutAccents(ReadOnlySpan<char> text)
    {
        var letters = Fold(text).ToCharArray();
        for (var i = 0; i < letters.Length; i++)
        {
            var accented = AccentedLetters.IndexOf(letters[i], StringComparison.Ordinal);
            if (accented >= 0)
                letters[i] = UnaccentedLetters[accented];
        }
        return new string(letters);
    }

    /// <summary>The words of a name, folded and without accents. "startStation id" has three.</summary>
    public static List<string> Words(string name)
    {
        var words = new List<string>();
        var start = 0;
        for (var at = 1; at <= name.Length; at++)
        {
            if (!WordEndsAt(name, at))
                continue;
            var word = FoldWithoutAccents(name.AsSpan(start..at));
            if (word.Length > 0)
                words.Add(word);
            start = at;
        }
        return words;
    }

    /// <summary>A name as it is shown: line breaks and other control characters become spaces.</summary>
    public static string OnOneLine(string name) =>
        name.Any(char.IsControl) ? ReplaceControlCharacters(name.ReplaceLineEndings(" "), ' ').Trim() : name;

    /// <summary>A user's text for a message: short, on one line, and with nothing that a terminal obeys.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString();
        return $"\"{ReplaceControlCharacters(shown, '?')}\"";
    }

    public static string ReplaceControlCharacters(string text, char replacement) =>
        string.Concat(text.Select(character => char.IsControl(character) ? replacement : character));

    /// <summary>The word that was probably meant, one or two typos away. Null if none is that near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> words)
    {
        var folded = Fold(typed);
        string? nearest = null;
        var fewestTypos = int.MaxValue;
        foreach (var word in words)
        {
            var typos = CountTypos(folded, Fold(word));
            var allowedTypos = word.Length <= 4 ? 1 : 2;
            if (typos <= allowedTypos && typos < fewestTypos)
            {
                nearest = word;
                fewestTypos = typos;
            }
        }
        return nearest;
    }

    private static bool WordEndsAt(string name, int at) =>
        at == name.Length || !IsPartOfWord(name[at]) || (char.IsUpper(name[at]) && char.IsLower(name[at - 1]));

    /// <summary>macOS saves an accent as a character of its own, after its letter.</summary>
    private static bool IsPartOfWord(char character) =>
        char.IsLetterOrDigit(character) || char.GetUnicodeCategory(character) == UnicodeCategory.NonSpacingMark;

    /// <summary>A longer or shorter ending, as in "lat" and "latitude", counts as one typo.</summary>
    private static int CountTypos(string a, string b)
    {
        var oneBeginsTheOther = a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal);
        if (a != b && oneBeginsTheOther && Math.Min(a.Length, b.Length) >= 3)
            return 1;
        return Math.Abs(a.Length - b.Length) > 2 ? int.MaxValue : EditDistance(a, b);
    }

    /// <summary>How many letters must be added, dropped, changed or swapped to turn one word into the other.</summary>
    private static int EditDistance(string a, string b)
    {
        // distances[i, j] is that between the first i letters of a and the first j letters of b.
        var distances = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
            distances[i, 0] = i;
        for (var j = 0; j <= b.Length; j++)
            distances[0, j] = j;
        for (var i = 1; i <= a.Length; i++)
        {
            for (var j = 1; j <= b.Length; j++)
            {
                var byAddingOrDropping = Math.Min(distances[i - 1, j], distances[i, j - 1]) + 1;
                var byChanging = distances[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                distances[i, j] = Math.Min(byAddingOrDropping, byChanging);
                var areSwapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (areSwapped)
                    distances[i, j] = Math.Min(distances[i, j], distances[i - 2, j - 2] + 1);
            }
        }
        return distances[a.Length, b.Length];
    }
}
