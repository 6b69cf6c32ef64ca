using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>The columns that the user has named with <c>--columns</c>, by their role: what they hold.</summary>
internal sealed class ColumnMap
{
    private readonly OrderedDictionary<string, Column> columnsByRole = [];

    public IEnumerable<Column> Named => columnsByRole.Values;

    /// <summary>Whether a column is given by its position, so that a file may lack a header.</summary>
    public bool HasPositions => Named.Any(column => Column.PositionIn(column.Name.Split('+')[0]) is not null);

    /// <summary>The column that the user has named for the role that is this one's name, or else this one.</summary>
    public Column this[Column usual] => columnsByRole.GetValueOrDefault(usual.Name, usual);

    /// <param name="roleOf">Gives the role for a folded key, or null.</param>
    /// <param name="expected">Words that follow "is not", to say what a pair should be.</param>
    public static ColumnMap Parse(IEnumerable<string> options, Func<string, string?> roleOf, string expected)
    {
        var map = new ColumnMap();
        var pairs = options.SelectMany(option =>
            option.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );
        foreach (var pair in pairs)
        {
            var parts = pair.Split('=', count: 2, StringSplitOptions.TrimEntries);
            if (parts is not [var key, { Length: > 0 } name] || roleOf(Spelling.Fold(key)) is not { } role)
                throw new InputException($"--columns: {Spelling.Quote(pair)} is not {expected}");
            if (!map.columnsByRole.TryAdd(role, Column.NamedByUser(name)))
                throw new InputException($"--columns: {role} is given twice. Keep one.");
        }
        return map;
    }

    public bool Has(Column usual) => columnsByRole.ContainsKey(usual.Name);

    public string? NameOf(string role) => columnsByRole.GetValueOrDefault(role)?.Name;

    /// <summary>Null if the role is not mapped, or the header lacks a column that is named for it.</summary>
    public List<int>? CellsOf(string role, string[] header)
    {
        if (NameOf(role) is not { } name)
            return null;
        var cells = name.Split('+').Select(part => CellOf(part, header)).ToList();
        if (!cells.Contains(Table.Absent))
            return cells;
        // The plus may be part of one column's name.
        var cell = CellOf(name, header);
        return cell == Table.Absent ? null : [cell];
    }

    /// <summary>The names given for these roles that the header lacks.</summary>
    public IEnumerable<string> NamesAbsentFrom(string[] header, string[] roles) =>
        roles.Where(role => CellsOf(role, header) is null).Select(NameOf).OfType<string>();

    /// <summary>As <c>--columns</c> takes it.</summary>
    public override string ToString() =>
        string.Join(',', columnsByRole.Select(pair => $"{pair.Key}={pair.Value.Name}"));

    private static int CellOf(string name, string[] header) =>
        Column
            .NamedByUser(name)
            .FindIn(Array.ConvertAll(header, cell => Spelling.Fold(cell)))
            .FirstOrDefault(Table.Absent);
}
