using System.Runtime.CompilerServices;
using BikeDispatch.Host.Files.Text;

namespace BikeDispatch.Host.Files.Tables;

/// <summary>Streams the rows of a table as people save it. Cells are asked for by the index that <see cref="CellOf"/> gives.</summary>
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

    /// <summary>True if the row has more cells than the header, so that its values may stand in the wrong columns.</summary>
    public bool Overflows => rows.Count > Header.Names.Length;

    /// <summary>The trimmed cell, valid until <see cref="Next"/>. It is empty if the row or the table lacks it.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => rows[cell];
    }

    public static Table Open(InputFile file, long maxBytes, Column[] columns, Action<string> warn)
    {
        var rows = new CsvRows(file.OpenText(maxBytes, warn), file.Name);
        try
        {
            return new Table(rows, Header.Find(rows, file.Name, columns));
        }
        catch
        {
            rows.Dispose();
            throw;
        }
    }

    public int CellOf(Column column) => Header.CellsOf(column) switch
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
            if (!rows[last].SequenceEqual(Header.Names[last]) || !rows[0].SequenceEqual(Header.Names[0]))
                return true;
        }
        return false;
    }

    /// <summary>As <see cref="Next"/>, for a table in which every row must be right.</summary>
    public bool NextStrictly()
    {
        if (!Next())
            return false;
        return Overflows
            ? throw Error($"the row has {rows.Count} cells and the header {Header.Names.Length}. "
                + $"Put quotes round a value that holds {Spelling.Quote([rows.Separator])}.")
            : true;
    }

    public string Text(int cell) => CsvText.Unguard(rows[cell]).ToString();

    public double Number(int cell, double min, double max)
    {
        var text = rows[cell];
        if (text.IsEmpty)
            throw Error($"{Header.Names[cell]} is empty. Fill it in.");
        if (max >= 1000 && NumberText.MayBeThousands(text, usualMark: rows.Separator == ';' ? ',' : '.'))
            throw Error(cell, "could have decimals or thousands. Write it without a thousands mark, or with fewer decimals.");
        if (!NumberText.TryParse(text, out var number))
            throw Error(cell, "is not a number. Write it in digits, without a unit.");
        return number >= min && number <= max ? number : throw Error(cell, $"is out of range. Give a number from {min} to {max}.");
    }

    public int WholeNumber(int cell, int min, int max)
    {
        var number = Number(cell, min, max);
        return double.IsInteger(number) ? (int)number : throw Error(cell, "is not a whole number. Round it.");
    }

    public InputException Error(string problem) => rows.Error(problem);

    public InputException Error(int cell, string problem) => Error($"{Header.Names[cell]} {Spelling.Quote(rows[cell])} {problem}");

    public void Dispose() => rows.Dispose();
}
