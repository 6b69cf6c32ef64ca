using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The columns that the user has named with <c>--columns</c>, by what they hold.</summary>
internal sealed class ColumnMap
{
    public const string Example = "--columns \"start=NAME,end=NAME,from=NAME,to=NAME\"";

    private static readonly Dictionary<string, string> Roles = new()
    {
        ["start"] = "start",
        ["startedat"] = "start",
        ["end"] = "end",
        ["endedat"] = "end",
        ["from"] = "from",
        ["startstationid"] = "from",
        ["to"] = "to",
        ["endstationid"] = "to",
        ["duration"] = "duration",
    };

    private readonly Dictionary<string, string> names = [];

    public static ColumnMap Parse(IEnumerable<string> options)
    {
        var map = new ColumnMap();
        foreach (
            var pair in options.SelectMany(option =>
                option.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            )
        )
        {
            if (
                pair.Split('=', 2) is not [var key, { Length: > 0 } name]
                || !Roles.TryGetValue(Spelling.Fold(key), out var role)
            )
            {
                throw new InputException(
                    $"--columns: {Spelling.Quote(pair)} is not start, end, duration, from or to with a column's name. Write {Example}."
                );
            }

            if (!map.names.TryAdd(role, name))
                throw new InputException($"--columns: {role} is given twice. Keep one.");
        }
        return map;
    }

    /// <summary>Null if the role is not mapped, or the header lacks a column that is named for it.</summary>
    public List<int>? CellsOf(string role, string[] header)
    {
        if (!names.TryGetValue(role, out var name))
            return null;
        var cells = name.Split('+').Select(part => CellOf(part, header)).ToList();
        return !cells.Contains(-1) ? cells
            : CellOf(name, header) is >= 0 and var whole ? [whole]
            : null;
    }

    public IEnumerable<string> AbsentFrom(string[] header) =>
        names.Where(pair => CellsOf(pair.Key, header) is null).Select(pair => pair.Value);

    private static int CellOf(string name, string[] header) =>
        Array.FindIndex(header, cell => Spelling.Fold(cell) == Spelling.Fold(name));
}
