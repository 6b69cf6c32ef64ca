using System.Text.Json;
using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>One row of station_information, not yet checked. Whatever it lacks is null.</summary>
internal sealed record InformationRow(
    string? Id,
    string? Name,
    Position? Position,
    int? Capacity,
    bool IsVirtual,
    string? Region,
    IReadOnlyList<string> Aliases,
    string? Status
)
{
    private static readonly string[] AliasFields = ["short_name", "stationCode", "legacy_id", "external_id"];

    public static List<InformationRow> Parse(GbfsDocument document) => [.. document.Stations().Select(Of)];

    private static InformationRow Of(JsonElement row) =>
        new(
            Id: row.Field("station_id").Text(),
            Name: row.Field("name").TextOnOneLine(),
            Position: PositionOf(row),
            Capacity: row.Field("capacity").WholeNumber(),
            IsVirtual: row.Field("is_virtual_station").Flag() ?? false,
            Region: row.Field("region_id").TextOnOneLine(),
            Aliases: [.. AliasFields.Select(name => row.Field(name).TextOnOneLine()).OfType<string>()],
            Status: StatusRow.StatusOf(row)
        );

    private static Position? PositionOf(JsonElement row) =>
        row.Field("lat").Number() is { } lat && row.Field("lon").Number() is { } lon ? new Position(lat, lon) : null;
}
