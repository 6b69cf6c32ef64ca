using System.Text.RegularExpressions;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>The row that names a table's columns.</summary>
internal sealed partial class Header
{
    private const string UsualSeparators = ",;\t|";
    private const char NoSeparator = '\0';

    /// <summary>A row with this many cells looks like a header, and not like a title.</summary>
    private const int CellsOfLikelyHeader = 3;

    /// <summary>Nearly every time has at least this many digits, and a column's name has fewer.</summary>
    private const int DigitsOfValue = 6;

    private const int NamesShown = 40;

    /// <summary>A row of values has at most one cell that is a wanted column's name by chance.</summary>
    private const int KnownNamesOfHeader = 2;

    private readonly string[] foldedNames;
    private bool isSurelyNames;

    private Header(int line, string[] names)
    {
        Line = Math.Max(1, line);
        Names = names;
        foldedNames = Array.ConvertAll(names, name => Spelling.Fold(name));
    }

    public int Line { get; }

    public string[] Names { get; }

    /// <summary>False if no row has all the columns, and this one only came nearest.</summary>
    public bool IsFound { get; private set; }

    /// <summary>True if the table has no header, so that the columns are called 1, 2, 3 and so on.</summary>
    public bool IsNumbered { get; private init; }

    /// <summary>If so, no message may show <see cref="Names"/>, because they may be a rider's data.</summary>
    public bool MayHoldValues =>
        !IsNumbered && (Names.Any(IsValue) || (!IsFound && (!isSurelyNames || Names.Any(IsNumber))));

    public string QuotedNames => string.Join(", ", Names.Take(NamesShown).Select(name => Spelling.Quote(name)));

    /// <summary>
    /// Moves to the first row that has all the columns when it is split at some separator. What is above it is a
    /// title. If there is no such row, gives the one with the fewest missing columns.
    /// </summary>
    /// <param name="allowsNoHeader">Whether a row of values may be the first. It is then left unread.</param>
    public static Header Find(CsvRows rows, Func<Header, int> countMissing, bool allowsNoHeader)
    {
        var separators = UsualSeparators;
        var nearest = new Header(line: 0, names: []);
        var fewestMissing = int.MaxValue;
        var mostMissing = countMissing(nearest);
        for (var row = 0; row <= Limits.RowsAboveHeader && rows.Next(); row++)
        {
            if (SeparatorStatedIn(rows) is { } stated)
                separators = stated + UsualSeparators;
            foreach (var separator in separators)
            {
                rows.SplitAt(separator);
                var header = new Header(rows.Line, rows.CopyCells(rows.Count));
                if (allowsNoHeader && IsFirstRowOfValues(header, rows, countMissing))
                    header = Numbered(rows);
                var missing = countMissing(header);
                if (missing == 0)
                {
                    header.IsFound = true;
                    if (header.IsNumbered)
                        rows.Unread();
                    return header;
                }
                var looksMoreLikeHeader = nearest.Names.Length < Math.Min(header.Names.Length, CellsOfLikelyHeader);
                if (missing < fewestMissing || (missing == fewestMissing && looksMoreLikeHeader))
                {
                    header.isSurelyNames =
                        rows.IsJson || mostMissing - missing >= KnownNamesOfHeader || header.StandsOverValues(rows);
                    nearest = header;
                    fewestMissing = missing;
                }
            }
        }
        return nearest;
    }

    public List<int> CellsOf(Column column) => column.FindIn(foldedNames);

    public List<Column> MissingOf(Column[] columns) =>
        [.. columns.Where(column => !column.Optional && CellsOf(column).Count == 0)];

    public InputException MissingColumnsError(string file, Column[] columns)
    {
        var advice = $"The header should be {string.Join(",", columns.Select(column => column.Name))}.";
        if (Names.Length == 0)
            return new InputException($"{file} is empty. {advice}");
        return new InputException($"{file} line {Line}: {DescribeMissing(MissingOf(columns))} {advice}");
    }

    private static bool IsValue(string cell) =>
        cell.Count(char.IsAsciiDigit) >= DigitsOfValue
        || cell.AsSpan().ContainsAny("@{<")
        || DecimalOrShortTime().IsMatch(cell);

    [GeneratedRegex(@"^-?[0-9]+\.[0-9]+$|[0-9]:[0-9]{2}|[0-9]/[0-9]+/[0-9]")]
    private static partial Regex DecimalOrShortTime();

    private static bool IsNumber(string cell) => NumberText.TryParse(cell, out _);

    /// <summary>With columns by position, only a row that differs in kind from the next is a header.</summary>
    private static bool IsFirstRowOfValues(Header row, CsvRows rows, Func<Header, int> countMissing) =>
        row.Names.Any(IsValue)
        || (!rows.IsJson && !CountsUp(row.Names) && countMissing(Numbered(rows)) == 0 && !row.StandsOverValues(rows));

    /// <summary>Some programs call unnamed columns 0, 1, 2 or 1, 2, 3.</summary>
    private static bool CountsUp(string[] names) =>
        names.Index().All(name => name.Item == $"{name.Index}")
        || names.Index().All(name => name.Item == $"{name.Index + 1}");

    private static Header Numbered(CsvRows rows) =>
        new(rows.Line, [.. Enumerable.Range(1, rows.Width).Select(position => $"{position}")]) { IsNumbered = true };

    /// <summary>Excel reads a first line such as <c>sep=;</c>, so some programs write one.</summary>
    private static char? SeparatorStatedIn(CsvRows rows)
    {
        rows.SplitAt(NoSeparator);
        return rows[0] is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var separator] ? separator : null;
    }

    /// <summary>Whether some word in this row has a number or a time under it.</summary>
    private bool StandsOverValues(CsvRows rows)
    {
        try
        {
            return rows.Peek(maxRows: 1, Names.Length) is [var below]
                && Names.Zip(below).Any(pair => IsWord(pair.First) && (IsValue(pair.Second) || IsNumber(pair.Second)));
        }
        catch (InputException)
        {
            // The next row may be faulty only at this separator.
            return false;
        }

        static bool IsWord(string cell) => !MissingValue.Matches(cell) && cell.Any(char.IsLetter);
    }

    private string DescribeMissing(List<Column> missing)
    {
        var wanted = string.Join(" or ", missing.Select(column => column.Name));
        if (MayHoldValues)
            return $"there is no column {wanted} in this row, which may hold values.";
        if (missing is [var only] && Spelling.Nearest(only.Name, Names) is { } misspelt)
            return $"there is no column {only.Name}. Is {Spelling.Quote(misspelt)} meant to be it?";
        return $"there is no column {wanted} in {Spelling.Quote(string.Join(",", Names))}.";
    }
}
