namespace BikeDispatch.Host.Formats.Text;

/// <summary>Computes a value once for each text, so that a repeated cell allocates nothing.</summary>
internal sealed class TextCache<T>(Func<string, T> compute)
{
    private const int MaxTexts = 100_000;
    private const int MaxTextLength = 200;

    private readonly Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> known = new Dictionary<string, T>(
        StringComparer.Ordinal
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    public T Get(ReadOnlySpan<char> text)
    {
        if (known.TryGetValue(text, out var value))
            return value;
        var key = text.ToString();
        value = compute(key);
        if (known.Dictionary.Count < MaxTexts && key.Length <= MaxTextLength)
            known.Dictionary[key] = value;
        return value;
    }
}
