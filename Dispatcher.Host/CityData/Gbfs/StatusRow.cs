using System.Text.Json;
using NodaTime;

namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>One row of station_status. A count that is missing or below zero is null.</summary>
/// <param name="Bikes">Bikes that can be rented; no scooters.</param>
/// <param name="FreeStands">Those that take a bike.</param>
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
    private const int MaxOtherVehicles = 1_000_000;

    /// <summary>The bikes that the feed calls disabled. They are among <see cref="Blocked"/>.</summary>
    public int DisabledBikes { get; init; }

    /// <summary>From <see cref="StatusOf"/>.</summary>
    public string? Status { get; init; }

    /// <summary>From station_information, by <see cref="InformationRow.Explain"/>.</summary>
    public bool HasValet { get; init; }

    public bool InService => Installed && Renting && Returning;

    /// <param name="notBikes">From <see cref="TypesThatAreNotBikes"/>.</param>
    public static List<StatusRow> Parse(GbfsDocument document, IReadOnlySet<string> notBikes) =>
        [.. document.Stations().Select(row => Of(row, notBikes))];

    /// <summary>The ids of the vehicle types whose form is stated and is not a bicycle.</summary>
    public static HashSet<string> TypesThatAreNotBikes(GbfsDocument? vehicleTypes)
    {
        var ids = new HashSet<string>();
        foreach (var type in vehicleTypes?.Data.Field("vehicle_types").Items() ?? [])
        {
            var form = type.Field("form_factor").Text();
            var isBike = form is null || form.Contains("bicycle", StringComparison.OrdinalIgnoreCase);
            if (!isBike && type.Field("vehicle_type_id").Text() is { } id)
                ids.Add(id);
        }
        return ids;
    }

    /// <summary>The operator's own word for a station's state, such as PLANNED. GBFS has no such field.</summary>
    public static string? StatusOf(JsonElement row) => row.Field("status", "station_status", "state").Text();

    private static StatusRow Of(JsonElement row, IReadOnlySet<string> notBikes)
    {
        var (listedBikes, otherVehicles) = CountByType(row, notBikes);
        var bikes = row.Field("num_bikes_available", "num_vehicles_available", "numBikesAvailable").Count();
        // Some feeds count scooters in the total and some do not, so they cannot just be subtracted.
        if (otherVehicles > 0 && bikes is { } total)
            bikes = (int)Math.Min(total, Math.Max(total - otherVehicles, listedBikes));
        var brokenBikes = row.Field("num_bikes_disabled", "num_vehicles_disabled").Count() ?? 0;
        var brokenStands = row.Field("num_docks_disabled").Count() ?? 0;
        var freeStands = row.Field("num_docks_available", "numDocksAvailable").Count();
        var freeByType = StandsByType.Of(row.Field("vehicle_docks_available"), notBikes);
        if (freeByType.NotForBikes > 0)
            freeStands = Math.Min(freeStands ?? freeByType.ForBikes, freeByType.ForBikes);
        var othersInBikeStands = freeByType.KeepsOthersApart ? 0 : otherVehicles;
        return new StatusRow(
            Id: row.Field("station_id").Text(),
            Bikes: bikes,
            FreeStands: freeStands,
            Blocked: othersInBikeStands + brokenBikes + brokenStands,
            Installed: row.Field("is_installed").Flag() ?? true,
            Renting: row.Field("is_renting").Flag() ?? true,
            Returning: row.Field("is_returning").Flag() ?? true,
            LastReported: row.Field("last_reported").Time(),
            LegacyId: row.Field("legacy_id").TextOnOneLine()
        )
        {
            DisabledBikes = brokenBikes,
            Status = StatusOf(row),
        };
    }

    private static (long Bikes, int Others) CountByType(JsonElement row, IReadOnlySet<string> notBikes)
    {
        long bikes = 0;
        long others = 0;
        foreach (var type in row.Field("vehicle_types_available").Items())
        {
            var count = type.Field("count").Count() ?? 0;
            if (notBikes.Contains(type.Field("vehicle_type_id").Text() ?? ""))
                others += count;
            else
                bikes += count;
        }
        return (bikes, (int)Math.Min(others, MaxOtherVehicles));
    }
}
