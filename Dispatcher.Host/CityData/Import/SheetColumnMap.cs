using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>The columns of a list of stations that the user has named with <c>--columns</c>.</summary>
internal sealed class SheetColumnMap
{
    public const string Example = "--columns \"id=NAME,name=NAME,lat=NAME,lon=NAME,capacity=NAME\"";

    private static readonly OrderedDictionary<string, Column> UsualByKey = new()
    {
        ["id"] = SheetColumns.Id,
        ["name"] = SheetColumns.Name,
        ["lat"] = SheetColumns.Lat,
        ["lon"] = SheetColumns.Lon,
        ["coordinates"] = SheetColumns.LatLon,
        ["capacity"] = SheetColumns.Stands,
        ["bikes"] = SheetColumns.Bikes,
        ["free"] = SheetColumns.FreeStands,
        ["zone"] = SheetColumns.Zone,
        ["aliases"] = SheetColumns.Aliases,
        ["status"] = SheetColumns.Status,
    };

    private readonly Dictionary<Column, Column> namedByUsual = [];

    public IEnumerable<Column> Named => namedByUsual.Values;

    /// <summary>The column that the user has named in place of this one, or else this one.</summary>
    public Column this[Column usual] => namedByUsual.GetValueOrDefault(usual, usual);

    public static SheetColumnMap Parse(string? option)
    {
        var map = new SheetColumnMap();
        foreach (var pair in option?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [])
        {
            var parts = pair.Split('=', count: 2, StringSplitOptions.TrimEntries);
            if (
                parts is not [var key, { Length: > 0 } name]
                || !UsualByKey.TryGetValue(Spelling.Fold(key), out var usual)
            )
            {
                throw new InputException(
                    $"--columns: {Spelling.Quote(pair)} is not one of {string.Join(", ", UsualByKey.Keys)} "
                        + $"with a column's name. Write {Example}."
                );
            }
            if (!map.namedByUsual.TryAdd(usual, new Column(name)))
                throw new InputException($"--columns: {key} is given twice. Keep one.");
        }
        return map;
    }

    public bool Has(Column usual) => namedByUsual.ContainsKey(usual);
}
