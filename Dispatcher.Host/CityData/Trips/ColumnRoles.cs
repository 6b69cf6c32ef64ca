using BikeDispatch.Host.Formats.Tables;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>The keys of <c>--columns</c> for trips and for a history of counts.</summary>
internal static class ColumnRoles
{
    public static readonly string[] OfTrips = ["start", "end", "duration", "from", "to"];

    private const string Expected =
        "start, end, duration, from or to with a column's name. "
        + "Write --columns \"start=NAME,end=NAME,from=NAME,to=NAME\". "
        + "For --stock-history, the roles are time, station, bikes, free and broken.";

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

    public static ColumnMap Parse(IEnumerable<string> options) =>
        ColumnMap.Parse(options, RolesByKey.GetValueOrDefault, Expected);
}
