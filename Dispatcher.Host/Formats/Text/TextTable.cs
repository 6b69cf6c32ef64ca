namespace BikeDispatch.Host.Formats.Text;

/// <summary>A table in plain text, fit for a pipe or an e-mail: labels on the left, figures aligned right.</summary>
internal static class TextTable
{
    private const string ColumnGap = "   ";

    public static void Write(TextWriter output, IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> body)
    {
        var rows = body.Prepend(header).Select(row => row.Select(Printable).ToArray()).ToList();
        var widths = header.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        var underline = Array.ConvertAll(widths, width => new string('-', width));
        rows.Insert(1, underline);
        foreach (var row in rows)
            output.WriteLine(string.Join(ColumnGap, row.Select(Align)).TrimEnd());

        string Align(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
    }

    /// <summary>Users' text without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) => Spelling.ReplaceControlCharacters(text, ' ');
}
