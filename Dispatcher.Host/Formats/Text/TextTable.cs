namespace BikeDispatch.Host.Formats.Text;

/// <summary>A plain table that survives a pipe or a paste into an e-mail: labels on the left, figures aligned right.</summary>
internal static class TextTable
{
    public static void Write(TextWriter output, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> body)
    {
        var rows = body.Prepend(header).Select(row => row.Select(Printable).ToArray()).ToList();
        var widths = header.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        rows.Insert(1, [.. widths.Select(width => new string('-', width))]);
        foreach (var row in rows)
        {
            output.WriteLine(
                string.Join(
                        "   ",
                        row.Select(
                            (cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])
                        )
                    )
                    .TrimEnd()
            );
        }
    }

    /// <summary>Users' text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
