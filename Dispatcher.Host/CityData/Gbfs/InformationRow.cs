using System.Text.Json;
using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>One row of station_information, unjudged: whatever it lacks is null.</summary>
internal sealed record InformationRow(
    string? Id,
    string? Name,
    Position? Position,
    int? Capacity,
    bool Virtual,
    string? Region,
    IReadOnlyList<string> Aliases
)
{
    public static List<InformationRow> Parse(GbfsDocument document) => [.. document.Stations().Select(Of)];

    private static InformationRow Of(JsonElement row) =>
        new(
            row.Field("station_id").Text(),
            row.Field("name").Label(),
            (row.Field("lat").Number(), row.Field("lon").Number()) is ({ } lat, { } lon)
                ? new Position(lat, lon)
                : null,
            row.Field("capacity").Whole(),
            row.Field("is_virtual_station").Flag() ?? false,
            row.Field("region_id").Label(),
            [
                .. new[]
                {
                    row.Field("short_name"),
                    row.Field("stationCode"),
                    row.Field("legacy_id"),
                    row.Field("external_id"),
                }
                    .Select(GbfsValue.Label)
                    .OfType<string>(),
            ]
        );
}
