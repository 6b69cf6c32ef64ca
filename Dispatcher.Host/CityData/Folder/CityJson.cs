using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads city.json.</summary>
internal static class CityJson
{
    public const int Version = 1;

    private const int FarthestDepotKm = 500;
    private const int MostCost = 1_000_000;
    private const int MostSlowdowns = 100;

    public static TravelSettings DefaultTravel { get; } = new(SpeedKmh: 20, Detour: 1.35);

    public static Handling DefaultHandling { get; } = new(ParkingSeconds: 120, SecondsPerBike: 30);

    /// <param name="readStations">Called once the version is known to be ours, since a newer folder may keep them differently.</param>
    public static (CityDefinition City, AlertSettings Alerts) Read(
        InputFile file,
        Func<IReadOnlyList<Station>> readStations,
        ILogger log
    )
    {
        var root = JsonFile.Read(file, log);
        if (root.Optional("version") is { } version && version.WholeNumber(1, int.MaxValue) > Version)
        {
            throw version.ValueError(
                $"is newer than this BikeDispatch, which reads version {Version}. Update BikeDispatch."
            );
        }

        root.WithKeys(
            [
                "version",
                "name",
                "timeZone",
                "country",
                "synthetic",
                "depot",
                "travel",
                "handling",
                "costs",
                "vans",
                "valets",
                "world",
                "alerts",
            ],
            log
        );

        var travel = root.Optional("travel")?.WithKeys(["speedKmh", "detour", "slowdowns"], log);
        var handling = root.Optional("handling")?.WithKeys(["parkingSeconds", "secondsPerBike"], log);
        var country = root.Optional("country") is { } code ? ReadCountry(code) : null;
        var holidays = country is null ? null : Holidays.Of(country);
        if (country is not null && holidays is null)
            log.Warn($"{file.Name}: the public holidays of country {country} are not known, so no day counts as one.");
        var stations = readStations();
        var city = new CityDefinition
        {
            Name = Spelling.OnOneLine(root["name"].Text()),
            Country = country,
            Synthetic = root.Optional("synthetic")?.Flag() ?? false,
            Calendar = new CityCalendar(
                ZoneOf(root["timeZone"].Text(), root["timeZone"].ValueError),
                holidays is null ? _ => false : holidays.Contains
            ),
            Stations = stations,
            Depot = ReadDepot(root["depot"].WithKeys(["lat", "lon", "bikes"], log), stations),
            Vans = VansJson.Read(root["vans"], stations, log),
            Valets = WorldJson.ReadValets(root.Optional("valets"), stations, log),
            World = WorldJson.Read(root.Optional("world"), log),
            Travel = new TravelSettings(
                travel?.Optional("speedKmh")?.Number(1, 200) ?? DefaultTravel.SpeedKmh,
                travel?.Optional("detour")?.Number(1, 10) ?? DefaultTravel.Detour
            ),
            Slowdowns = travel
                ?.Optional("slowdowns")
                ?.Items(MostSlowdowns)
                .Select(field => ReadSlowdown(field, log))
                .ToArray()
                ?? [],
            Handling = new Handling(
                handling?.Optional("parkingSeconds")?.WholeNumber(0, Seconds.PerHour) ?? DefaultHandling.ParkingSeconds,
                handling?.Optional("secondsPerBike")?.WholeNumber(1, Seconds.PerHour) ?? DefaultHandling.SecondsPerBike
            ),
            Costs = root.Optional("costs") is { } costs ? ReadCosts(costs, log) : new Costs(),
        };
        return (city, AlertsJson.Read(root.Optional("alerts"), stations, log));
    }

    private static Slowdown ReadSlowdown(JsonField field, ILogger log) =>
        new(VansJson.ReadHours(field.WithKeys(["from", "to", "days", "factor"], log)), field["factor"].Number(1, 10));

    private static Costs ReadCosts(JsonField field, ILogger log)
    {
        field.WithKeys(["lostRental", "lostReturn", "hourEmpty", "hourFull", "km"], log);
        var usual = new Costs();
        var costs = new Costs(
            Cost("lostRental") ?? usual.LostRental,
            Cost("lostReturn") ?? usual.LostReturn,
            Cost("hourEmpty") ?? usual.HourEmpty,
            Cost("hourFull") ?? usual.HourFull,
            Cost("km") ?? usual.Km
        );
        return costs is { LostRental: 0, LostReturn: 0, HourEmpty: 0, HourFull: 0 }
            ? throw field.Error(
                "makes no stop worth making. Set one of lostRental, lostReturn, hourEmpty and hourFull above 0."
            )
            : costs;

        double? Cost(string key) => field.Optional(key)?.Number(0, MostCost);
    }

    private static string ReadCountry(JsonField field) =>
        CountryOf(field.Text())
        ?? throw field.ValueError("is not a country code. Give the two letters of ISO 3166, such as \"IT\".");

    /// <summary>Null if the text is not a country code.</summary>
    public static string? CountryOf(string text) =>
        text.ToUpperInvariant() switch
        {
            "UK" => "GB",
            [>= 'A' and <= 'Z', >= 'A' and <= 'Z'] code => code,
            _ => null,
        };

    public static DateTimeZone ZoneOf(string id, Func<string, InputException> error)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        if (zones.GetZoneOrNull(id) is { } zone)
            return zone;
        if (
            zones.Ids.FirstOrDefault(known => known.Equals(id.Replace(' ', '_'), StringComparison.OrdinalIgnoreCase)) is
            { } same
        )
        {
            return zones[same];
        }

        var meant = zones.Ids.FirstOrDefault(known =>
            known.EndsWith($"/{id.Replace(' ', '_')}", StringComparison.OrdinalIgnoreCase)
        ) ?? Spelling.Nearest(id, zones.Ids.Where(known => known.Contains('/', StringComparison.Ordinal)));
        throw error(
            $"is not a time zone. {(meant is null ? "Give an IANA name, such as \"Europe/Rome\"." : $"Did you mean \"{meant}\"?")}"
        );
    }

    private static Depot ReadDepot(JsonField field, IReadOnlyList<Station> stations)
    {
        var position = new Position(field["lat"].Number(-90, 90), field["lon"].Number(-180, 180));
        return stations.Any(station => station.Position.KmTo(position) <= FarthestDepotKm)
            ? new Depot(position, field.Optional("bikes")?.WholeNumber(0, 1_000_000) ?? 0)
            : throw field.Error(
                $"is over {FarthestDepotKm} km from every station. Check lat and lon, here and in {CityFolder.StationsName}."
            );
    }
}
