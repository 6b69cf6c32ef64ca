using BikeDispatch.Host.Files.Text;

namespace BikeDispatch.Host.Files;

/// <summary>Counts a file's unusable rows by reason, and keeps the first of each as an example.</summary>
internal sealed class SkippedRows
{
    private readonly List<Tally> tallies = [];

    public int Count { get; private set; }

    /// <param name="reason">Reads on from "3 with".</param>
    public void Add(string reason, int line, ReadOnlySpan<char> value)
    {
        Count++;
        foreach (var tally in tallies)
        {
            if (tally.Reason == reason)
            {
                tally.Rows++;
                return;
            }
        }
        tallies.Add(new Tally(reason, value.IsEmpty ? $"line {line}" : $"line {line}, {Spelling.Quote(value)}"));
    }

    public override string ToString() =>
        string.Join("; ", tallies.Select(tally => $"{tally.Rows} with {tally.Reason} (first: {tally.First})"));

    private sealed record Tally(string Reason, string First)
    {
        public int Rows { get; set; } = 1;
    }
}
