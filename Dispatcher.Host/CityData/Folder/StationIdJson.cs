using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Folder;

internal static class StationIdJson
{
    /// <summary>Reads a value of city.json that must be the id of one of the city's stations.</summary>
    public static string StationId(this JsonField field, IReadOnlySet<string> stationIds) =>
        stationIds.Contains(field.Text())
            ? field.Text()
            : throw field.ValueError($"is not a station. Give an id from {CityFolder.StationsName}.");
}
