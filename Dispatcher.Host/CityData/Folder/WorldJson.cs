using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads the <c>world</c> and the <c>valets</c> of city.json.</summary>
internal static class WorldJson
{
    private const int MostValets = 1_000;

    public static WorldSettings Read(JsonField? field, ILogger log)
    {
        field?.WithKeys(
            ["breakChance", "repairHours", "walkShare", "walkMeters", "travelSpread", "openWithNightShifts"],
            log
        );
        var plain = new WorldSettings();
        return new WorldSettings
        {
            BreakChance = field?.Optional("breakChance")?.Number(0, 1) ?? plain.BreakChance,
            RepairHours = field?.Optional("repairHours")?.Number(0, 10_000) ?? plain.RepairHours,
            WalkShare = field?.Optional("walkShare")?.Number(0, 1) ?? plain.WalkShare,
            WalkMeters = field?.Optional("walkMeters")?.Number(1, 5_000) ?? plain.WalkMeters,
            TravelSpread = field?.Optional("travelSpread")?.Number(0, 1) ?? plain.TravelSpread,
            OpenWithNightShifts = field?.Optional("openWithNightShifts")?.Flag() ?? plain.OpenWithNightShifts,
        };
    }

    public static Valet[] ReadValets(JsonField? list, IReadOnlyList<Station> stations, ILogger log) =>
        list?.Items(MostValets)
            .Select(field =>
            {
                var id = field.WithKeys(["station", "from", "to", "days", "stands"], log)["station"];
                var text = id.Text();
                return stations.Any(station => station.Id == text)
                    ? new Valet(text, VansJson.ReadHours(field), field["stands"].WholeNumber(1, 1_000))
                    : throw id.ValueError($"is not a station. Give an id from {CityFolder.StationsName}.");
            })
            .ToArray()
        ?? [];
}
