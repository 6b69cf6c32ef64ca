namespace BikeDispatch.Benchmarks;

/// <summary>Prints results as a table, to paste into the docs.</summary>
internal static class MarkdownTable
{
    public static void PrintHeader(string[] titles, bool alignRight)
    {
        PrintRow(titles);
        PrintRow(titles.Select(_ => alignRight ? "---:" : "---"));
    }

    public static void PrintRow(params IEnumerable<string> cells) =>
        Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
