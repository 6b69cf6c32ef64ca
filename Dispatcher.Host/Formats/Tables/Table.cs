using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Streams the rows of a table as people save it. <see cref="CellOf"/> gives a column's cell index.</summary>
internal sealed class Table : IDisposable
{
    public const int Absent = -1;

    private readonly CsvRows rows;

    private Table(CsvRows rows, Header header)
    {
        this.rows = rows;
        Header = header;
    }

    public Header Header { get; }

    public int Line => rows.Line;

    public char UsualDecimalMark => rows.Separator == ';' ? ',' : '.';

    /// <summary>True if the row has more cells than the header, so its values may be in the wrong columns.</summary>
    public bool HasExtraCells => rows.Count > Header.Names.Length;

    /// <summary>If so, no message may show a cell, because a rider's data may have moved into it.</summary>
    public bool HasTooFewCells => rows.Width < Header.Names.Length;

    /// <summary>The trimmed cell, valid until <see cref="Next"/>. Empty if the row or the table lacks it.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows[cell];
    }

    /// <summary>Of an archive or a workbook, opens the first file or sheet that has the columns.</summary>
    public static Table Open(
        InputFile file,
        long maxBytes,
        Column[] columns,
        ILogger log,
        HeaderOptions? options = null
    )
    {
        int CountMissing(Header header) => header.MissingOf(columns).Count;

        var parts = file.Parts(maxBytes);
        InputException? errorOfNearest = null;
        var fewestMissing = int.MaxValue;
        foreach (var part in parts)
        {
            var table = OpenPart(part, maxBytes, CountMissing, options?.AllowsNoHeader ?? false, log);
            if (table.Header.IsFound)
            {
                if (part != parts[^1])
                    log.Warn($"Only {part.Name} is read, the first table there with the right columns.");
                return table;
            }
            table.Dispose();
            var missing = CountMissing(table.Header);
            if (missing < fewestMissing)
            {
                errorOfNearest = options?.MissingColumnsError(part.Name, table.Header)
                    ?? table.Header.MissingColumnsError(part.Name, columns);
                fewestMissing = missing;
            }
        }
        throw errorOfNearest!;
    }

    /// <summary>For a reader that finds the columns itself. It must check <see cref="Header.IsFound"/>.</summary>
    /// <param name="part">One of <see cref="InputFile.Parts"/>.</param>
    /// <param name="countMissing">How many columns a row of names lacks.</param>
    public static Table OpenAtBestHeader(
        InputFile part,
        long maxBytes,
        Func<string[], int> countMissing,
        bool allowsNoHeader,
        ILogger log
    ) => OpenPart(part, maxBytes, header => countMissing(header.Names), allowsNoHeader, log);

    /// <summary>Copies of some of the next rows, which stay unread. None if the header was not found.</summary>
    public List<string[]> Peek(int maxRows) => Header.IsFound ? rows.Peek(maxRows, Header.Names.Length) : [];

    /// <summary>The index of the column's cell in each row, or <see cref="Absent"/>.</summary>
    public int CellOf(Column column) =>
        Header.CellsOf(column) switch
        {
            [] => Absent,
            [var cell] => cell,
            _ => throw Error($"the column {column.Name} is there twice. Remove or rename one."),
        };

    /// <summary>Moves to the next row, past empty ones and the repeated header of an appended file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Next()
    {
        while (rows.Next())
        {
            var last = Header.Names.Length - 1;
            var repeatsHeader = rows[last].SequenceEqual(Header.Names[last]) && rows[0].SequenceEqual(Header.Names[0]);
            if (!repeatsHeader || Header.IsNumbered)
                return true;
        }
        return false;
    }

    /// <summary>As <see cref="Next"/>, for a table in which every row must be right.</summary>
    public bool NextStrictly()
    {
        if (!Next())
            return false;
        if (HasExtraCells)
        {
            throw Error(
                $"the row has {rows.Count} cells and the header {Header.Names.Length}. "
                    + $"Put quotes round a value that holds {Spelling.Quote([rows.Separator])}."
            );
        }
        return true;
    }

    public string Text(int cell) => CsvText.WithoutApostrophe(rows[cell]).ToString();

    public double Number(int cell, double min, double max)
    {
        var text = rows[cell];
        if (text.IsEmpty)
            throw Error($"{Header.Names[cell]} is empty. Fill it in.");
        if (max >= 1000 && NumberText.MayBeThousands(text, UsualDecimalMark))
        {
            throw Error(
                cell,
                "could have decimals or thousands. Write it without a thousands mark, or with fewer decimals."
            );
        }

        if (!NumberText.TryParse(text, out var number))
            throw Error(cell, "is not a number. Write it in digits, without a unit.");
        return number >= min && number <= max
            ? number
            : throw Error(cell, $"is out of range. Give a number from {min} to {max}.");
    }

    public int WholeNumber(int cell, int min, int max)
    {
        var number = Number(cell, min, max);
        return double.IsInteger(number) ? (int)number : throw Error(cell, "is not a whole number. Round it.");
    }

    public InputException Error(string problem) => rows.Error(problem);

    public InputException Error(int cell, string problem) =>
        Error($"{Header.Names[cell]} {Spelling.Quote(rows[cell])} {problem}");

    public void Dispose() => rows.Dispose();

    private static Table OpenPart(
        InputFile part,
        long maxBytes,
        Func<Header, int> countMissing,
        bool allowsNoHeader,
        ILogger log
    )
    {
        var rows = new CsvRows(part.OpenText(maxBytes, log), part.Name);
        try
        {
            rows.ConvertIfJson();
            return new Table(rows, Header.Find(rows, countMissing, allowsNoHeader));
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }
}
