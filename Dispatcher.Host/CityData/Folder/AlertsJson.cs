using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>alerts</c> of city.json.</summary>
internal static class AlertsJson
{
    private const int MostMinutes = 7 * 24 * 60;
    private const int MostGroups = 5_000;

    /// <summary>The other kinds have no minutes, and cannot be turned off.</summary>
    private static readonly AlertKind[] WithMinutes =
    [
        AlertKind.FeedStale,
        AlertKind.VanSilent,
        AlertKind.VanLate,
        AlertKind.GroupEmpty,
        AlertKind.GroupFull,
        AlertKind.StationEmpty,
        AlertKind.StationFull,
    ];

    public static AlertSettings Read(JsonField? field, IReadOnlyList<Station> stations, ILogger log)
    {
        field?.WithKeys(["minutes", "groups"], log);
        return new AlertSettings
        {
            Minutes = ReadMinutes(field?.Optional("minutes"), log),
            Groups = ReadGroups(field?.Optional("groups"), stations, log),
        };
    }

    private static Dictionary<AlertKind, int> ReadMinutes(JsonField? field, ILogger log)
    {
        var kinds = WireName<AlertKind>.Values.Where(kind => WithMinutes.Contains(kind.Value)).ToDictionary();
        field?.WithKeys([.. kinds.Keys], log);
        var minutes = new Dictionary<AlertKind, int>();
        foreach (var (key, kind) in kinds)
        {
            if (field?.Optional(key) is { } value)
                minutes[kind] = value.WholeNumber(0, MostMinutes);
        }
        return minutes;
    }

    private static StationGroup[] ReadGroups(JsonField? list, IReadOnlyList<Station> stations, ILogger log)
    {
        var stationIds = stations.Select(station => station.Id).ToHashSet();
        var names = new HashSet<string>();
        var groups = new List<StationGroup>();
        foreach (var group in list?.Items(MostGroups) ?? [])
        {
            group.WithKeys(["name", "stations", "minutes"], log);
            var name = Spelling.OnOneLine(group["name"].Text());
            if (!names.Add(name))
                throw group["name"].ValueError("is another group's name too. Rename one.");
            var members = group["stations"].GroupOfStationIds(stationIds);
            groups.Add(new StationGroup(name, members, group.Optional("minutes")?.WholeNumber(0, MostMinutes)));
        }
        return [.. groups];
    }
}
