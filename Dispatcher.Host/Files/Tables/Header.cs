using BikeDispatch.Host.Files.Text;

namespace BikeDispatch.Host.Files.Tables;

/// <summary>The row that names a table's columns.</summary>
internal sealed class Header
{
    private const string Separators = ",;\t|";

    private readonly string[] folded;
    private readonly List<Column> missing;

    private Header(CsvRows rows, Column[] columns)
    {
        Line = rows.Line;
        Names = new string[rows.Count];
        for (var cell = 0; cell < Names.Length; cell++)
            Names[cell] = rows[cell].ToString();
        folded = Array.ConvertAll(Names, name => Spelling.Fold(name));
        missing = [.. columns.Where(column => !column.Optional && column.FindIn(folded).Count == 0)];
    }

    public int Line { get; }

    public string[] Names { get; }

    /// <summary>Moves to the first row that, at some separator, names all the required columns. What is above it is a title.</summary>
    public static Header Find(CsvRows rows, string file, Column[] columns)
    {
        var separators = Separators;
        Header? nearest = null;
        for (var row = 0; row <= Limits.RowsAboveHeader && rows.Next(); row++)
        {
            rows.SplitAt('\0');
            if (rows[0] is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated])
                separators = stated + Separators;
            foreach (var separator in separators)
            {
                rows.SplitAt(separator);
                var header = new Header(rows, columns);
                if (header.missing.Count == 0)
                    return header;
                if (nearest is null || header.missing.Count < nearest.missing.Count)
                    nearest = header;
            }
        }

        var mend = $"The header should be {string.Join(",", columns.Select(column => column.Name))}.";
        throw new InputException(nearest is null ? $"{file} is empty. {mend}" : $"{file} line {nearest.Line}: {nearest.Lack()} {mend}");
    }

    public List<int> CellsOf(Column column) => column.FindIn(folded);

    /// <summary>The name in this header that is probably a misspelling of a column's.</summary>
    public string? NearestTo(Column column) => Spelling.Nearest(column.Name, Names);

    private string Lack() => missing is [var column] && NearestTo(column) is { } near
        ? $"there is no column {column.Name}. Is {Spelling.Quote(near)} meant to be it?"
        : $"there is no column {string.Join(" or ", missing.Select(column => column.Name))} in {Spelling.Quote(string.Join(",", Names))}.";
}
