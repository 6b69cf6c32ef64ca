namespace BikeDispatch.Host.Formats.Text;

/// <summary>Works out an answer once for each text of a column that repeats itself, and then gives it without allocating.</summary>
internal sealed class Memo<T>(Func<string, T> answer)
{
    private const int MostTexts = 100_000;
    private const int LongestText = 200;

    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<string, T>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public T Of(ReadOnlySpan<char> text)
    {
        if (known.TryGetValue(text, out var value))
            return value;
        var key = text.ToString();
        value = answer(key);
        if (known.Dictionary.Count < MostTexts && key.Length <= LongestText)
            known.Dictionary[key] = value;
        return value;
    }
}
