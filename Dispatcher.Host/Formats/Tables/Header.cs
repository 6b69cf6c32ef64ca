using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>The row that names a table's columns.</summary>
internal sealed class Header
{
    private const string Separators = ",;\t|";

    private readonly string[] folded;

    private Header(int line, string[] names)
    {
        Line = line;
        Names = names;
        folded = Array.ConvertAll(names, name => Spelling.Fold(name));
    }

    public int Line { get; }

    public string[] Names { get; }

    /// <summary>False for the row that only came nearest to being the header.</summary>
    public bool IsFound { get; private set; }

    /// <summary>
    /// Moves to the first row that, at some separator, lacks no column. What is above it is a title. If there is no such row, gives
    /// the one that lacks the fewest.
    /// </summary>
    public static Header Find(CsvRows rows, Func<Header, int> lacks)
    {
        var separators = Separators;
        var nearest = new Header(0, []);
        var fewest = int.MaxValue;
        for (var row = 0; row <= Limits.RowsAboveHeader && rows.Next(); row++)
        {
            rows.SplitAt('\0');
            if (rows[0] is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var stated])
                separators = stated + Separators;
            foreach (var separator in separators)
            {
                rows.SplitAt(separator);
                var names = new string[rows.Count];
                for (var cell = 0; cell < names.Length; cell++)
                    names[cell] = rows[cell].ToString();
                var header = new Header(rows.Line, names);
                var lacking = lacks(header);
                header.IsFound = lacking == 0;
                if (header.IsFound)
                    return header;
                if (lacking < fewest || (lacking == fewest && nearest.Names.Length < Math.Min(names.Length, 3)))
                {
                    nearest = header;
                    fewest = lacking;
                }
            }
        }
        return nearest;
    }

    public List<Column> Lacking(Column[] columns) =>
        [.. columns.Where(column => !column.Optional && column.FindIn(folded).Count == 0)];

    public InputException Refusal(string file, Column[] columns)
    {
        var mend = $"The header should be {string.Join(",", columns.Select(column => column.Name))}.";
        return new InputException(
            Names.Length == 0 ? $"{file} is empty. {mend}" : $"{file} line {Line}: {Lack(Lacking(columns))} {mend}"
        );
    }

    public List<int> CellsOf(Column column) => column.FindIn(folded);

    /// <summary>The name in this header that is probably a misspelling of a column's.</summary>
    public string? NearestTo(Column column) => Spelling.Nearest(column.Name, Names);

    private string Lack(List<Column> missing) =>
        missing is [var column] && NearestTo(column) is { } near
            ? $"there is no column {column.Name}. Is {Spelling.Quote(near)} meant to be it?"
            : $"there is no column {string.Join(" or ", missing.Select(column => column.Name))} in {Spelling.Quote(string.Join(",", Names))}.";
}
