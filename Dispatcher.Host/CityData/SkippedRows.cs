using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>Counts a file's unusable rows by reason, and keeps the first of each as an example.</summary>
internal sealed class SkippedRows
{
    private readonly List<ReasonCount> reasons = [];

    public int Count { get; private set; }

    /// <summary>The file that is being read. Set it only if several files are counted together.</summary>
    public string? File { get; set; }

    public IReadOnlyList<ReasonCount> Reasons => reasons;

    /// <param name="reason">Words that can follow "3 with", such as "an unknown station".</param>
    /// <param name="value">The cell to show, if there is one.</param>
    public void Add(string reason, int line, ReadOnlySpan<char> value = default)
    {
        Count++;
        foreach (var known in reasons)
        {
            if (known.Reason == reason)
            {
                known.Rows++;
                return;
            }
        }
        var location = File is null ? $"line {line}" : $"{File} line {line}";
        reasons.Add(new ReasonCount(reason, value.IsEmpty ? location : $"{location}, {Spelling.Quote(value)}"));
    }

    public void WarnIfAny(ILogger log, string file, long usedRows)
    {
        if (Count > 0)
            log.Warn($"{file}: {Count} of {Count + usedRows} rows are left out: {this}.");
    }

    /// <summary>The error for a file of station events in which no row could be used.</summary>
    /// <param name="rowName">What one row is, such as "trip".</param>
    public InputException NoUsableRowError(string file, string rowName) =>
        new(
            Count == 0
                ? $"{file} has no {rowName}. Add a row for each under the header."
                : $"{file} has no usable {rowName}: {this}. "
                    + "Write times as 2025-03-17 07:30:00, and use the city's station ids."
        );

    public override string ToString() =>
        string.Join("; ", reasons.Select(count => $"{count.Rows} with {count.Reason} (first: {count.FirstExample})"));

    internal sealed record ReasonCount(string Reason, string FirstExample)
    {
        public int Rows { get; set; } = 1;

        /// <summary>The reason as a name in JSON: "an unknown station" is <c>unknownStation</c>.</summary>
        public string Key
        {
            get
            {
                var words = Reason.Split(' ').Where(word => word is not ("a" or "an" or "the")).ToList();
                var capitalised = words.Skip(1).Select(word => char.ToUpperInvariant(word[0]) + word[1..]);
                return words[0] + string.Concat(capitalised);
            }
        }
    }
}
