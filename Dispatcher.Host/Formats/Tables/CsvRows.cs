using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>
/// Splits text into rows of trimmed cells without allocating. Unlike a CSV library it knows each row's line in the
/// file, and it can split one row again at another separator. That is how the header is found under a title.
/// </summary>
internal sealed class CsvRows(TextReader source, string name) : IDisposable
{
    private const int ReadAreaLength = 4 * Limits.LineCharacters;
    private const int LongestRowWithLineEnd = Limits.LineCharacters + 2;

    // The text is read into the first part. A cell with doubled quotes is copied to the part after it, with single
    // quotes, so that the row itself stays unchanged for another split.
    private readonly char[] buffer = new char[ReadAreaLength + Limits.LineCharacters + 1];
    private (int Start, int Length)[] cells = new (int, int)[32];
    private TextReader text = source;
    private int rowStart;
    private int nextRowStart;
    private int readEnd;
    private int copiesEnd;
    private int linesInRow = 1;
    private bool isAllRead;

    public char Separator { get; private set; } = ',';

    /// <summary>If so, the first row holds the keys of the objects.</summary>
    public bool IsJson => text is JsonAsCsv;

    /// <summary>The line on which the row starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells up to the last one that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>The number of cells, with the empty ones at the end.</summary>
    public int Width { get; private set; }

    private bool NextRowIsInBuffer => isAllRead || readEnd - nextRowStart >= LongestRowWithLineEnd;

    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)cell < (uint)Count ? buffer.AsSpan(cells[cell].Start, cells[cell].Length) : default;
    }

    /// <summary>If the text is JSON, its objects become the rows. Call it before the first row is read.</summary>
    public void ConvertIfJson()
    {
        Refill();
        var head = buffer.AsSpan(0, readEnd);
        if (!JsonAsCsv.IsJson(head))
        {
            if (JsonAsCsv.IsJsonUnderTitle(head))
                throw new InputException($"{name} has a title or a comment above its JSON. Remove it.");
            return;
        }
        text = new JsonAsCsv(new string(buffer, 0, readEnd), text, name);
        readEnd = 0;
        isAllRead = false;
        // The header is not a line of the file.
        Line = -1;
    }

    /// <summary>Makes this row the next one.</summary>
    public void Unread()
    {
        nextRowStart = rowStart;
        linesInRow = 0;
    }

    /// <summary>Moves to the next row that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        do
        {
            Line += linesInRow;
            rowStart = nextRowStart;
            if (!NextRowIsInBuffer)
                Refill();
            if (rowStart >= readEnd)
                return false;
            SplitAt(Separator);
        } while (Count == 0);
        return true;
    }

    /// <summary>Copies the next rows, as far as they are in the buffer. They stay unread.</summary>
    public List<string[]> Peek(int maxRows, int width)
    {
        var savedStart = rowStart;
        var savedLine = Line;
        var isUnread = nextRowStart == rowStart;
        var rows = new List<string[]>();
        try
        {
            while (rows.Count < maxRows && nextRowStart < readEnd && NextRowIsInBuffer)
            {
                Line += linesInRow;
                rowStart = nextRowStart;
                SplitAt(Separator);
                if (Count > 0)
                    rows.Add(CopyCells(width));
            }
        }
        finally
        {
            if (rowStart != savedStart)
            {
                rowStart = savedStart;
                Line = savedLine;
                SplitAt(Separator);
            }
            if (isUnread)
                Unread();
        }
        return rows;
    }

    public string[] CopyCells(int width)
    {
        var copies = new string[width];
        for (var cell = 0; cell < width; cell++)
            copies[cell] = this[cell].ToString();
        return copies;
    }

    /// <summary>Splits this row, and those after it, at a separator.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SplitAt(char separator)
    {
        Separator = separator;
        Count = 0;
        linesInRow = 1;
        copiesEnd = ReadAreaLength;
        var row = buffer.AsSpan(0, Math.Min(readEnd, rowStart + Limits.LineCharacters + 1));
        var at = rowStart;
        for (var cell = 0; ; cell++)
        {
            at = SkipPadding(row, at);
            var opensQuote = at < row.Length && row[at] == '"';
            if (!opensQuote || !TryReadQuoted(row, ref at, out var start, out var end))
            {
                var length = row[at..].IndexOfAny(separator, '\n', '\r');
                start = at;
                end = length < 0 ? row.Length : at + length;
                at = end;
            }
            StoreCell(cell, start, end);
            if (at == row.Length || row[at] != separator)
                break;
            at++;
        }
        if (at - rowStart > Limits.LineCharacters)
        {
            throw Error(
                $"the line has over {Limits.LineCharacters} characters, the limit. Check that this is a CSV file."
            );
        }

        var endsWithCrLf = at + 1 < readEnd && buffer[at] == '\r' && buffer[at + 1] == '\n';
        nextRowStart = at + (endsWithCrLf ? 2 : 1);
    }

    public InputException Error(string problem) => new($"{name} line {Line}: {problem}");

    public void Dispose() => text.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreCell(int cell, int start, int end)
    {
        while (end > start && IsPadding(buffer[end - 1]))
            end--;
        if (cell == cells.Length)
            Array.Resize(ref cells, 2 * cell);
        cells[cell] = (start, end - start);
        Width = cell + 1;
        if (end > start)
            Count = cell + 1;
    }

    /// <summary>False if the quotes are only part of the text, as in <c>"Old" Town</c>.</summary>
    private bool TryReadQuoted(ReadOnlySpan<char> row, ref int at, out int start, out int end)
    {
        start = at + 1;
        end = FindClosingQuote(row, start, out var hasDoubledQuotes);
        var after = SkipPadding(row, end + 1);
        if (after < row.Length && !EndsCell(row[after]))
            return false;

        at = after;
        var content = row[start..end];
        linesInRow += Math.Max(content.Count('\n'), content.Count('\r'));
        if (hasDoubledQuotes)
        {
            start = copiesEnd;
            CopyWithSingleQuotes(content);
            end = copiesEnd;
        }
        while (start < end && IsPadding(buffer[start]))
            start++;
        return true;
    }

    private int FindClosingQuote(ReadOnlySpan<char> row, int start, out bool hasDoubledQuotes)
    {
        hasDoubledQuotes = false;
        var at = start;
        while (true)
        {
            var distance = row[at..].IndexOf('"');
            // The text after the quote is not shown, because it may hold a rider's data.
            if (distance < 0)
                throw Error("a quote that opens a cell is never closed. Close it or remove it.");

            at += distance;
            if (at + 1 == row.Length || row[at + 1] != '"')
                return at;
            hasDoubledQuotes = true;
            at += 2;
        }
    }

    private void CopyWithSingleQuotes(ReadOnlySpan<char> content)
    {
        for (var i = 0; i < content.Length; i++)
        {
            buffer[copiesEnd] = content[i];
            copiesEnd++;
            if (content[i] == '"')
                i++;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipPadding(ReadOnlySpan<char> row, int at)
    {
        while (at < row.Length && IsPadding(row[at]) && !EndsCell(row[at]))
            at++;
        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EndsCell(char character) => character == Separator || character is '\n' or '\r';

    /// <summary>
    /// Spaces, the byte-order mark of an appended file, a pasted zero-width space, and the end marks of old programs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char character)
    {
        // Nearly every character is visible ASCII, so that is tested first.
        if (character is > ' ' and <= '~')
            return false;
        return char.IsWhiteSpace(character) || character is '\uFEFF' or '\u200B' or '\u001A' or '\0';
    }

    private void Refill()
    {
        var kept = readEnd - rowStart;
        Array.Copy(buffer, rowStart, buffer, 0, kept);
        readEnd = kept + text.ReadBlock(buffer, kept, ReadAreaLength - kept);
        rowStart = 0;
        isAllRead = readEnd < ReadAreaLength;
    }
}
