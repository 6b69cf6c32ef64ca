using System.Text.Json;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>One row of station_status. A count that is missing or below zero is null.</summary>
/// <param name="Bikes">Bikes that can be rented; no scooters.</param>
/// <param name="Blocked">Stands that are broken, or hold a broken bike or another kind of vehicle.</param>
internal sealed record StatusRow(
    string? Id,
    int? Bikes,
    int? FreeStands,
    int Blocked,
    bool Installed,
    bool Renting,
    bool Returning,
    Instant? LastReported,
    string? LegacyId
)
{
    public bool InService => Installed && Renting && Returning;

    /// <param name="notBikes">From <see cref="TypesThatAreNotBikes"/>.</param>
    public static List<StatusRow> Parse(GbfsDocument document, IReadOnlySet<string> notBikes) =>
        [.. document.Stations().Select(row => Of(row, notBikes))];

    public static HashSet<string> TypesThatAreNotBikes(GbfsDocument? vehicleTypes) =>
        [
            .. (vehicleTypes?.Data.Field("vehicle_types").Items() ?? [])
                .Where(type =>
                    type.Field("form_factor").Text()?.Contains("bicycle", StringComparison.OrdinalIgnoreCase) == false
                )
                .Select(type => type.Field("vehicle_type_id").Text())
                .OfType<string>(),
        ];

    private static StatusRow Of(JsonElement row, IReadOnlySet<string> notBikes)
    {
        var byType = row.Field("vehicle_types_available")
            .Items()
            .ToLookup(
                type => notBikes.Contains(type.Field("vehicle_type_id").Text() ?? ""),
                type => (long)(Count(type.Field("count")) ?? 0)
            );
        var others = (int)Math.Min(byType[true].Sum(), 1_000_000);
        var bikes = Count(row.Field("num_bikes_available", "num_vehicles_available", "numBikesAvailable"));
        // Some feeds count scooters in the total and some do not, so they cannot just be subtracted.
        if (others > 0 && bikes is { } total)
            bikes = (int)Math.Min(total, Math.Max(total - others, byType[false].Sum()));
        return new StatusRow(
            row.Field("station_id").Text(),
            bikes,
            Count(row.Field("num_docks_available", "numDocksAvailable")),
            others
                + (Count(row.Field("num_bikes_disabled", "num_vehicles_disabled")) ?? 0)
                + (Count(row.Field("num_docks_disabled")) ?? 0),
            row.Field("is_installed").Flag() ?? true,
            row.Field("is_renting").Flag() ?? true,
            row.Field("is_returning").Flag() ?? true,
            row.Field("last_reported").Time(),
            row.Field("legacy_id").Label()
        );
    }

    private static int? Count(JsonElement element) => element.Whole() is >= 0 and var count ? count : null;
}
