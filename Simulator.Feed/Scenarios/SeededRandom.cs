namespace BikeDispatch.Feed.Scenarios;

/// <summary>
/// Seeded random numbers (SplitMix64). <see cref="Random"/> does not promise the same sequence in later versions of
/// .NET, and a seed must give the same scenario for ever.
/// </summary>
internal sealed class SeededRandom(ulong state)
{
    private const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>The bits of precision in a double.</summary>
    private const int DoubleBits = 53;

    /// <summary>An independent stream for each key, which later draws from this one do not change.</summary>
    public SeededRandom For(long key) => new(Mix(state ^ Mix((ulong)key + Step)));

    public SeededRandom For(string key) =>
        For(key.Aggregate(0L, (hash, letter) => (long)Mix((ulong)hash + letter + Step)));

    /// <summary>From 0 up to, but not including, 1.</summary>
    public double Uniform()
    {
        state += Step;
        return (Mix(state) >> (64 - DoubleBits)) * (1.0 / (1L << DoubleBits));
    }

    public int Below(int limit) => (int)(Uniform() * limit);

    public double Exponential() => -Math.Log(1 - Uniform());

    public double Normal() => Math.Sqrt(2 * Exponential()) * Math.Cos(Math.Tau * Uniform());

    /// <summary>An index, by its share of the running totals of some weights.</summary>
    public int Pick(ReadOnlySpan<double> runningTotals)
    {
        var found = runningTotals.BinarySearch(Uniform() * runningTotals[^1]);
        return Math.Min(runningTotals.Length - 1, found < 0 ? ~found : found + 1);
    }

    private static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
