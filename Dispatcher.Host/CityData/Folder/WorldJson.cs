using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>world</c> and the <c>valets</c> of city.json.</summary>
internal static class WorldJson
{
    private const int MostValets = 1_000;
    private const int MostValetStands = 1_000;

    public static WorldSettings Read(JsonField? field, ILogger log)
    {
        field?.WithKeys(
            ["breakChance", "repairHours", "walkShare", "walkMeters", "travelSpread", "openWithNightShifts", "street"],
            log
        );
        var defaults = new WorldSettings();
        return new WorldSettings
        {
            BreakChance = field?.Optional("breakChance")?.Number(min: 0, max: 1) ?? defaults.BreakChance,
            RepairHours = field?.Optional("repairHours")?.Number(min: 0, max: 10_000) ?? defaults.RepairHours,
            WalkShare = field?.Optional("walkShare")?.Number(min: 0, max: 1) ?? defaults.WalkShare,
            WalkMeters = field?.Optional("walkMeters")?.Number(min: 1, max: 5_000) ?? defaults.WalkMeters,
            TravelSpread = field?.Optional("travelSpread")?.Number(min: 0, max: 1) ?? defaults.TravelSpread,
            OpenWithNightShifts = field?.Optional("openWithNightShifts")?.Flag() ?? defaults.OpenWithNightShifts,
            Street = field?.Optional("street") is { } street ? StreetJson.Read(street, log) : null,
        };
    }

    public static Valet[] ReadValets(JsonField? list, IReadOnlyList<Station> stations, ILogger log)
    {
        var stationIds = stations.Select(station => station.Id).ToHashSet();
        var valets = new List<Valet>();
        foreach (var field in list?.Items(MostValets) ?? [])
        {
            field.WithKeys(["station", "from", "to", "days", "stands"], log);
            var station = field["station"].StationId(stationIds);
            valets.Add(new Valet(station, HoursJson.Read(field), field["stands"].WholeNumber(1, MostValetStands)));
        }
        return [.. valets];
    }
}
