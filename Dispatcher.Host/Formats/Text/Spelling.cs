namespace BikeDispatch.Host.Formats.Text;

/// <summary>Compares and quotes what users typed.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>Only the letters and digits, in lower case: "Started At" and "started_at" are one name.</summary>
    public static string Fold(ReadOnlySpan<char> text)
    {
        var folded = new char[text.Length];
        var length = 0;
        foreach (var character in text)
        {
            if (char.IsLetterOrDigit(character))
                folded[length++] = char.ToLowerInvariant(character);
        }
        return new string(folded, 0, length);
    }

    /// <summary>As <see cref="Fold"/>, and without accents.</summary>
    public static string Plain(ReadOnlySpan<char> text)
    {
        const string Accented = "àáâãäåąçćčèéêëęěìíîïłñńòóôõöøřśšùúûüůýźżž";
        const string Bare = "aaaaaaaccceeeeeeiiiilnnoooooorssuuuuuyzzz";
        var letters = Fold(text).ToCharArray();
        foreach (ref var letter in letters.AsSpan())
            letter = Accented.IndexOf(letter, StringComparison.Ordinal) is >= 0 and var index ? Bare[index] : letter;
        return new string(letters);
    }

    /// <summary>The <see cref="Plain"/> words of a name, parted at punctuation and where a capital follows a small letter.</summary>
    public static List<string> Words(string name)
    {
        var words = new List<string>();
        for (int start = 0, at = 1; at <= name.Length; at++)
        {
            if (
                at < name.Length
                && char.IsLetterOrDigit(name[at])
                && !(char.IsUpper(name[at]) && char.IsLower(name[at - 1]))
            )
            {
                continue;
            }

            if (Plain(name.AsSpan(start..at)) is { Length: > 0 } word)
                words.Add(word);
            start = at;
        }
        return words;
    }

    /// <summary>A name as it is shown: line breaks and other control characters become spaces.</summary>
    public static string OnOneLine(string name) =>
        name.Any(char.IsControl)
            ? string.Concat(name.ReplaceLineEndings(" ").Select(c => char.IsControl(c) ? ' ' : c)).Trim()
            : name;

    /// <summary>A user's text for a message: short, on one line, and with nothing that a terminal would act on.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuote ? $"{text[..LongestQuote]}…" : text.ToString();
        return $"\"{string.Concat(shown.Select(character => char.IsControl(character) ? '?' : character))}\"";
    }

    /// <summary>The word that was probably meant: one or two slips away, or longer or shorter at its end. Null if none is near.</summary>
    public static string? Nearest(string typed, IEnumerable<string> words)
    {
        var folded = Fold(typed);
        return words
            .Select(word => (Word: word, Slips: Slips(folded, Fold(word))))
            .Where(near => near.Slips <= (near.Word.Length <= 4 ? 1 : 2))
            .OrderBy(near => near.Slips)
            .Select(near => near.Word)
            .FirstOrDefault();
    }

    /// <summary>Letters added, dropped, changed or swapped.</summary>
    private static int Slips(string a, string b)
    {
        if (a != b && Math.Min(a.Length, b.Length) >= 3 && a.Zip(b).All(pair => pair.First == pair.Second))
            return 1;
        if (Math.Abs(a.Length - b.Length) > 2)
            return int.MaxValue;
        var slips = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                slips[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(slips[i - 1, j], slips[i, j - 1]) + 1,
                            slips[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    slips[i, j] = Math.Min(slips[i, j], slips[i - 2, j - 2] + 1);
            }
        }
        return slips[a.Length, b.Length];
    }
}
