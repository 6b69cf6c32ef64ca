using System.Collections.Immutable;
using System.Text.Json;
using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>One row of station_information, not yet checked. Whatever it lacks is null.</summary>
/// <param name="Capacity">The stands that take a bike.</param>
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

    /// <summary>The names in versions 3.0, 3.0-RC and 2.</summary>
    private static readonly string[] DockFields =
    [
        "vehicle_docks_capacity",
        "vehicle_type_dock_capacity",
        "vehicle_type_capacity",
    ];

    /// <summary>The same, for the room in a virtual station.</summary>
    private static readonly string[] AreaFields =
    [
        "vehicle_types_capacity",
        "vehicle_type_area_capacity",
        "vehicle_capacity",
    ];

    /// <summary>Staff take any bike that comes. A feed sets this only for the hours in which they do.</summary>
    public bool HasValet { get; init; }

    /// <summary>It has room only for other vehicles, such as scooters.</summary>
    public bool TakesNoBikes { get; init; }

    /// <param name="notBikes">From <see cref="StatusRow.TypesThatAreNotBikes"/>.</param>
    public static List<InformationRow> Parse(GbfsDocument document, IReadOnlySet<string>? notBikes = null) =>
        [.. document.Stations().Select(row => Of(row, notBikes ?? ImmutableHashSet<string>.Empty))];

    /// <summary>Adds to the station's status what only this row tells.</summary>
    public StatusRow Explain(StatusRow status)
    {
        // A virtual station has no docks, so having none free does not make it full. Its capacity tells.
        var hasNoDocks = IsVirtual && status.FreeStands == 0;
        return status with { HasValet = HasValet, FreeStands = hasNoDocks ? null : status.FreeStands };
    }

    private static InformationRow Of(JsonElement row, IReadOnlySet<string> notBikes)
    {
        var isVirtual = row.Field("is_virtual_station").Flag() ?? false;
        string[] fields = isVirtual ? [.. AreaFields, .. DockFields] : [.. DockFields, .. AreaFields];
        var byType = fields
            .Select(name => StandsByType.Of(row.Field(name), notBikes))
            .FirstOrDefault(stands => stands.ForBikes + stands.NotForBikes > 0);
        return new InformationRow(
            Id: row.Field("station_id").Text(),
            Name: row.Field("name").TextOnOneLine(),
            Position: PositionOf(row),
            Capacity: CapacityForBikes(row.Field("capacity").WholeNumber(), byType),
            isVirtual,
            Region: row.Field("region_id").TextOnOneLine(),
            Aliases: [.. AliasFields.Select(name => row.Field(name).TextOnOneLine()).OfType<string>()],
            Status: StatusRow.StatusOf(row)
        )
        {
            HasValet = row.Field("is_valet_station").Flag() ?? false,
            TakesNoBikes = byType is { ForBikes: 0, NotForBikes: > 0 },
        };
    }

    /// <param name="stated">It counts the room for vehicles of every type.</param>
    private static int? CapacityForBikes(int? stated, StandsByType byType)
    {
        if (stated is not > 0)
            return byType.ForBikes > 0 ? byType.ForBikes : stated;
        return byType.NotForBikes > 0 ? Math.Min(stated.Value, byType.ForBikes) : stated;
    }

    private static Position? PositionOf(JsonElement row) =>
        row.Field("lat").Number() is { } lat && row.Field("lon").Number() is { } lon ? new Position(lat, lon) : null;
}
