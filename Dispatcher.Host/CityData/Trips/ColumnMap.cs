using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The columns that the user has named with <c>--columns</c>, by what they hold.</summary>
internal sealed class ColumnMap
{
    private const string Example = "--columns \"start=NAME,end=NAME,from=NAME,to=NAME\"";

    private static readonly Dictionary<string, string> RolesByKey = new()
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
        ["time"] = "time",
        ["station"] = "station",
        ["stationid"] = "station",
        ["id"] = "station",
        ["bikes"] = "bikes",
        ["free"] = "free",
        ["freestands"] = "free",
        ["broken"] = "broken",
    };

    private static readonly string[] TripRoles = ["start", "end", "duration", "from", "to"];

    private readonly Dictionary<string, string> namesByRole = [];

    /// <summary>Whether a column is given by its position, so that a file may lack a header.</summary>
    public bool HasPositions => namesByRole.Values.Any(name => Column.PositionIn(name.Split('+')[0]) is not null);

    public static ColumnMap Parse(IEnumerable<string> options)
    {
        var map = new ColumnMap();
        var pairs = options.SelectMany(option =>
            option.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );
        foreach (var pair in pairs)
        {
            var keyAndName = pair.Split('=', count: 2);
            var role = RolesByKey.GetValueOrDefault(Spelling.Fold(keyAndName[0]));
            var name = keyAndName.Length == 2 ? keyAndName[1] : "";
            if (role is null || name.Length == 0)
            {
                throw new InputException(
                    $"--columns: {Spelling.Quote(pair)} is not start, end, duration, from or to with a column's name. "
                        + $"Write {Example}. For --stock-history, the roles are time, station, bikes, free and broken."
                );
            }

            if (!map.namesByRole.TryAdd(role, name))
                throw new InputException($"--columns: {role} is given twice. Keep one.");
        }
        return map;
    }

    public string? NameOf(string role) => namesByRole.GetValueOrDefault(role);

    /// <summary>Null if the role is not mapped, or the header lacks a column that is named for it.</summary>
    public List<int>? CellsOf(string role, string[] header)
    {
        if (!namesByRole.TryGetValue(role, out var name))
            return null;
        var cells = name.Split('+').Select(part => CellOf(part, header)).ToList();
        if (!cells.Contains(Table.Absent))
            return cells;
        // The plus may be part of one column's name.
        var cell = CellOf(name, header);
        return cell == Table.Absent ? null : [cell];
    }

    /// <summary>The names for trips that the header lacks.</summary>
    public IEnumerable<string> NamesAbsentFrom(string[] header) =>
        namesByRole
            .Where(pair => TripRoles.Contains(pair.Key) && CellsOf(pair.Key, header) is null)
            .Select(pair => pair.Value);

    private static int CellOf(string name, string[] header) =>
        Column
            .NamedByUser(name)
            .FindIn(Array.ConvertAll(header, cell => Spelling.Fold(cell)))
            .FirstOrDefault(Table.Absent);
}
