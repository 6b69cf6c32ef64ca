using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>
/// Gives JSON objects as CSV, so that every table may be saved that way. The header is an extra first line. Empty lines
/// keep each row at its object's line.
/// </summary>
/// <param name="beginning">What has already been read from <paramref name="rest"/>.</param>
internal sealed partial class JsonAsCsv(string beginning, TextReader rest, string name) : BlockReader
{
    /// <summary>An object may leave out a key that has no value, so the columns come from this many.</summary>
    private const int ObjectsForHeader = 200;

    private readonly JsonObjects objects = new(beginning, rest, name);
    private readonly Queue<JsonObjects.Row> firstRows = new();
    private string[]? columns;
    private int line;

    public static bool IsJson(ReadOnlySpan<char> text) => FirstKey().IsMatch(text);

    /// <summary>Such text must not be read as CSV, because its cells would be pieces of whole objects.</summary>
    public static bool IsJsonUnderTitle(ReadOnlySpan<char> text) => FirstKeyUnderTitle().IsMatch(text);

    protected override ReadOnlyMemory<char> NextBlock()
    {
        if (columns is null)
        {
            while (firstRows.Count < ObjectsForHeader && objects.Next() is { } first)
                firstRows.Enqueue(first);
            columns = [.. firstRows.SelectMany(row => row.Values.Keys).Distinct()];
            return LineOf(columns).AsMemory();
        }
        if ((firstRows.Count > 0 ? firstRows.Dequeue() : objects.Next()) is not { } next)
            return default;
        var emptyLines = Math.Max(0, next.Line - line - 1);
        line += emptyLines + 1;
        var cells = columns.Select(column => next.Values.GetValueOrDefault(column, ""));
        return (new string('\n', emptyLines) + LineOf(cells)).AsMemory();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            rest.Dispose();
        base.Dispose(disposing);
    }

    private static string LineOf(IEnumerable<string> cells) =>
        string.Join(',', cells.Select(cell => CsvText.Cell(Spelling.OnOneLine(cell)))) + "\n";

    [GeneratedRegex("""^\s*(\[\s*)?\{\s*["]""")]
    private static partial Regex FirstKey();

    [GeneratedRegex("""^(?>[^\n]*\n){1,5}(?>\s*)(\[(?>\s*))?\{(?>\s*)"\w+"\s*:""")]
    private static partial Regex FirstKeyUnderTitle();
}
