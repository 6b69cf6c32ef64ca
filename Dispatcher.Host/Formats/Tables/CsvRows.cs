using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>
/// Splits text into rows of trimmed cells without allocating. Unlike a CSV library it knows each row's line in the file, and
/// can split one row at several separators, which is how the header is found under a title.
/// </summary>
internal sealed class CsvRows(TextReader text, string name) : IDisposable
{
    private const int ReadArea = 4 * Limits.LineCharacters;

    // Cells with doubled quotes are rewritten behind the read area, which leaves the row intact for another split.
    private readonly char[] buffer = new char[ReadArea + Limits.LineCharacters + 1];
    private (int Start, int Length)[] cells = new (int, int)[32];
    private int rowStart;
    private int nextRowStart;
    private int filled;
    private int rewritten;
    private int linesInRow = 1;
    private bool drained;

    public char Separator { get; private set; } = ',';

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Count { get; private set; }

    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)cell < (uint)Count ? buffer.AsSpan(cells[cell].Start, cells[cell].Length) : default;
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        do
        {
            Line += linesInRow;
            rowStart = nextRowStart;
            if (!drained && filled - rowStart < Limits.LineCharacters + 2)
                Refill();
            if (rowStart >= filled)
                return false;
            SplitAt(Separator);
        } while (Count == 0);
        return true;
    }

    /// <summary>Copies of the next rows, as far as they are in the buffer. <see cref="Next"/> then still gives the first.</summary>
    public List<string[]> Peek(int most, int width)
    {
        var start = rowStart;
        var line = Line;
        var rows = new List<string[]>();
        while (
            rows.Count < most
            && nextRowStart < filled
            && (drained || filled - nextRowStart >= Limits.LineCharacters + 2)
        )
        {
            Line = Line + linesInRow;
            rowStart = nextRowStart;
            SplitAt(Separator);
            if (Count == 0)
                continue;
            rows.Add(new string[width]);
            for (var cell = 0; cell < width; cell++)
                rows[^1][cell] = this[cell].ToString();
        }
        if (rowStart != start)
        {
            rowStart = start;
            Line = line;
            SplitAt(Separator);
        }
        return rows;
    }

    /// <summary>Splits this row, and those after it, at a separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SplitAt(char separator)
    {
        Separator = separator;
        Count = 0;
        linesInRow = 1;
        rewritten = ReadArea;
        var row = buffer.AsSpan(0, Math.Min(filled, rowStart + Limits.LineCharacters + 1));
        var at = rowStart;
        for (var cell = 0; ; cell++, at++)
        {
            at = SkipPadding(row, at);
            var start = at;
            var end = at;
            if (at == row.Length || row[at] != '"' || !TryQuoted(row, ref at, out start, out end))
            {
                start = at;
                var length = row[at..].IndexOfAny(separator, '\n', '\r');
                end = at = length < 0 ? row.Length : at + length;
            }
            while (end > start && IsPadding(buffer[end - 1]))
                end--;
            if (cell == cells.Length)
                Array.Resize(ref cells, 2 * cell);
            cells[cell] = (start, end - start);
            if (end > start)
                Count = cell + 1;
            if (at == row.Length || row[at] != separator)
                break;
        }
        if (at - rowStart > Limits.LineCharacters)
        {
            throw Error(
                $"the line has over {Limits.LineCharacters} characters, the limit. Check that this is a CSV file."
            );
        }

        nextRowStart = at + (at + 1 < filled && buffer[at] == '\r' && buffer[at + 1] == '\n' ? 2 : 1);
    }

    public InputException Error(string problem) => new($"{name} line {Line}: {problem}");

    public void Dispose() => text.Dispose();

    /// <summary>False if the quotes are only part of the text, as in <c>"Old" Town</c>.</summary>
    private bool TryQuoted(ReadOnlySpan<char> row, ref int at, out int start, out int end)
    {
        var doubled = false;
        for (start = end = at + 1; ; end += 2, doubled = true)
        {
            var length = row[end..].IndexOf('"');
            if (length < 0)
            {
                throw Error(
                    $"the quote that opens {Spelling.Quote(row[start..])} is never closed. Close it or remove it."
                );
            }

            end += length;
            if (end + 1 == row.Length || row[end + 1] != '"')
                break;
        }
        var after = SkipPadding(row, end + 1);
        if (after < row.Length && row[after] != Separator && row[after] is not ('\n' or '\r'))
            return false;

        at = after;
        linesInRow += Math.Max(row[start..end].Count('\n'), row[start..end].Count('\r'));
        if (doubled)
        {
            var first = rewritten;
            for (var i = start; i < end; i += row[i] == '"' ? 2 : 1)
                buffer[rewritten++] = row[i];
            start = first;
            end = rewritten;
        }
        while (start < end && IsPadding(buffer[start]))
            start++;
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipPadding(ReadOnlySpan<char> row, int at)
    {
        while (at < row.Length && IsPadding(row[at]) && row[at] != Separator && row[at] is not ('\n' or '\r'))
            at++;
        return at;
    }

    // Besides spaces: the byte-order mark of an appended file, a pasted zero-width space, and the filling of old programs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char character) =>
        character is <= ' ' or > '~'
        && (char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\u001A' or '\0');

    private void Refill()
    {
        var kept = filled - rowStart;
        Array.Copy(buffer, rowStart, buffer, 0, kept);
        filled = kept + text.ReadBlock(buffer, kept, ReadArea - kept);
        rowStart = 0;
        drained = filled < ReadArea;
    }
}
