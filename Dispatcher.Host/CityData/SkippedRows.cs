using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>Counts a file's unusable rows by reason, and keeps the first of each as an example.</summary>
internal sealed class SkippedRows
{
    private readonly List<Tally> tallies = [];

    public int Count { get; private set; }

    /// <summary>The file that is being read, where the counts are of several.</summary>
    public string? File { get; set; }

    public IReadOnlyList<Tally> Reasons => tallies;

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
        var place = File is null ? $"line {line}" : $"{File} line {line}";
        tallies.Add(new Tally(reason, value.IsEmpty ? place : $"{place}, {Spelling.Quote(value)}"));
    }

    public override string ToString() =>
        string.Join("; ", tallies.Select(tally => $"{tally.Rows} with {tally.Reason} (first: {tally.First})"));

    internal sealed record Tally(string Reason, string First)
    {
        public int Rows { get; set; } = 1;

        /// <summary>The reason as a name in JSON: "an unknown station" is <c>unknownStation</c>.</summary>
        public string Key =>
            string.Concat(
                Reason
                    .Split(' ')
                    .Where(word => word is not ("a" or "an" or "the"))
                    .Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..])
            );
    }
}
