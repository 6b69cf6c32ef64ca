using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Folder;

internal static class StationIdJson
{
    private const int LargestGroup = 200;

    /// <summary>Reads a value of city.json that must be the id of one of the city's stations.</summary>
    public static string StationId(this JsonField field, IReadOnlySet<string> stationIds) =>
        stationIds.Contains(field.Text())
            ? field.Text()
            : throw field.ValueError($"is not a station. Give an id from {CityFolder.StationsName}.");

    public static string[] GroupOfStationIds(this JsonField list, IReadOnlySet<string> stationIds)
    {
        var ids = list.Items(LargestGroup).Select(id => id.StationId(stationIds)).ToArray();
        return ids.Length > 0 ? ids : throw list.Error("is empty. List the ids of the group's stations.");
    }
}
