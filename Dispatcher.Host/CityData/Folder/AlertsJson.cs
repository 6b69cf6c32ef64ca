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
    private const int LargestGroup = 200;

    public static AlertSettings Read(JsonField? field, IReadOnlyList<Station> stations, ILogger log)
    {
        field?.WithKeys(["minutes", "groups"], log);
        // The service's own faults are alerts at once, and cannot be turned off.
        var kinds = WireName<AlertKind>
            .Values.Where(kind => kind.Value is not (AlertKind.JournalFailed or AlertKind.PolicyFailed))
            .ToDictionary();
        var minutes = field?.Optional("minutes")?.WithKeys([.. kinds.Keys], log);
        var ids = stations.Select(station => station.Id).ToHashSet();
        var names = new HashSet<string>();
        return new AlertSettings
        {
            Minutes = kinds
                .Where(kind => minutes?.Optional(kind.Key) is not null)
                .ToDictionary(kind => kind.Value, kind => minutes![kind.Key].WholeNumber(0, MostMinutes)),
            Groups = field?.Optional("groups")?.Items(MostGroups).Select(ReadGroup).ToArray() ?? [],
        };

        StationGroup ReadGroup(JsonField group)
        {
            var name = Spelling.OnOneLine(group.WithKeys(["name", "stations", "minutes"], log)["name"].Text());
            if (!names.Add(name))
                throw group["name"].ValueError("is another group's name too. Rename one.");
            var members = group["stations"]
                .Items(LargestGroup)
                .Select(id =>
                    ids.Contains(id.Text())
                        ? id.Text()
                        : throw id.ValueError($"is not a station. Give an id from {CityFolder.StationsName}.")
                )
                .ToArray();
            return members.Length > 0
                ? new StationGroup(name, members, group.Optional("minutes")?.WholeNumber(0, MostMinutes))
                : throw group["stations"].Error("is empty. List the ids of the group's stations.");
        }
    }
}
