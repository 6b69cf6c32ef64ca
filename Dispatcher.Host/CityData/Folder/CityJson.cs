using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Reads city.json.</summary>
internal static class CityJson
{
    public const int Version = 1;

    private const int FarthestDepotKm = 500;
    private const int SuspectDepotKm = 50;
    private const int MostCost = 1_000_000;
    private const int SuspectCostInLostRequests = 2;
    private const int MostSlowdowns = 100;
    private const int MostDepotBikes = 1_000_000;

    private static readonly string[] Keys =
    [
        "version",
        "name",
        "timeZone",
        "country",
        "region",
        "holidays",
        "synthetic",
        "depot",
        "travel",
        "handling",
        "costs",
        "vans",
        "valets",
        "world",
        "alerts",
        "serviceRules",
    ];

    public static TravelSettings DefaultTravel { get; } = new(SpeedKmh: 20, Detour: 1.35);

    public static Handling DefaultHandling { get; } = new(ParkingSeconds: 120, SecondsPerBike: 30);

    /// <param name="readStations">Called after the version is checked: a newer one may store them differently.</param>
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

        root.WithKeys(Keys, log);
        var travel = root.Optional("travel")?.WithKeys(["speedKmh", "detour", "slowdowns"], log);
        var handling = root.Optional("handling")?.WithKeys(["parkingSeconds", "secondsPerBike"], log);
        var country = root.Optional("country") is { } code ? ReadCountry(code) : null;
        var local = HolidaysJson.Read(root, country, log);
        var holidays = country is null ? null : Holidays.Of(country, local.Region);
        if (country is not null && holidays is null && local.Extra.Length == 0)
            log.Warn($"{file.Name}: the public holidays of country {country} are not known, so no day counts as one.");
        var stations = readStations();
        var city = new CityDefinition
        {
            Name = Spelling.OnOneLine(root["name"].Text()),
            Country = country,
            Region = local.Region,
            ExtraHolidays = local.Extra,
            ExcludedHolidays = local.Excluded,
            Synthetic = root.Optional("synthetic")?.Flag() ?? false,
            Calendar = new CityCalendar(ReadZone(root["timeZone"]), local.ApplyTo(holidays)),
            Stations = stations,
            Depot = ReadDepot(root["depot"].WithKeys(["lat", "lon", "bikes"], log), stations, log),
            Vans = VansJson.Read(root["vans"], stations, log),
            Valets = WorldJson.ReadValets(root.Optional("valets"), stations, log),
            World = WorldJson.Read(root.Optional("world"), log),
            Travel = ReadTravel(travel),
            Slowdowns = ReadSlowdowns(travel?.Optional("slowdowns"), log),
            Handling = ReadHandling(handling),
            Costs = root.Optional("costs") is { } costs ? ReadCosts(costs, log) : new Costs(),
        };
        var alerts = AlertsJson.Read(root.Optional("alerts"), stations, log);
        var rules = ServiceRulesJson.Read(root.Optional("serviceRules"), stations, alerts.Groups, log);
        return (city with { ServiceRules = rules }, alerts);
    }

    private static TravelSettings ReadTravel(JsonField? field) =>
        new(
            field?.Optional("speedKmh")?.Number(min: 1, max: 200) ?? DefaultTravel.SpeedKmh,
            field?.Optional("detour")?.Number(min: 1, max: 10) ?? DefaultTravel.Detour
        );

    private static Slowdown[] ReadSlowdowns(JsonField? list, ILogger log)
    {
        var slowdowns = new List<Slowdown>();
        foreach (var field in list?.Items(MostSlowdowns) ?? [])
        {
            field.WithKeys(["from", "to", "days", "factor"], log);
            slowdowns.Add(new Slowdown(HoursJson.Read(field), field["factor"].Number(min: 1, max: 10)));
        }
        return [.. slowdowns];
    }

    private static Handling ReadHandling(JsonField? field) =>
        new(
            field?.Optional("parkingSeconds")?.WholeNumber(0, Seconds.PerHour) ?? DefaultHandling.ParkingSeconds,
            field?.Optional("secondsPerBike")?.WholeNumber(1, Seconds.PerHour) ?? DefaultHandling.SecondsPerBike
        );

    private static Costs ReadCosts(JsonField field, ILogger log)
    {
        double? Cost(string key) => field.Optional(key)?.Number(0, MostCost);

        field.WithKeys(["lostRental", "lostReturn", "hourEmpty", "hourFull", "km", "stop", "vanHour"], log);
        var defaults = new Costs();
        var costs = new Costs(
            Cost("lostRental") ?? defaults.LostRental,
            Cost("lostReturn") ?? defaults.LostReturn,
            Cost("hourEmpty") ?? defaults.HourEmpty,
            Cost("hourFull") ?? defaults.HourFull,
            Cost("km") ?? defaults.Km
        )
        {
            StatedStop = Cost("stop"),
            VanHour = Cost("vanHour"),
        };
        if (costs is { LostRental: 0, LostReturn: 0, HourEmpty: 0, HourFull: 0 })
        {
            throw field.Error(
                "makes no stop worth making. Set one of lostRental, lostReturn, hourEmpty and hourFull above 0."
            );
        }

        if (costs.HasDefaultServiceCosts)
        {
            WarnIfInMoney(field, "km", costs.Km, log);
            WarnIfInMoney(field, "stop", costs.Stop, log);
        }
        return costs;
    }

    private static void WarnIfInMoney(JsonField costs, string key, double cost, ILogger log)
    {
        if (cost < SuspectCostInLostRequests)
            return;
        var problem =
            $"weighs as much as {cost:0.##} lost requests, which cost 1 each by default, so the vans may hardly move. "
            + "If it is money, set lostRental, lostReturn, hourEmpty and hourFull in the same currency.";
        log.Warn(costs[key].ValueError(problem).Message);
    }

    private static string ReadCountry(JsonField field) =>
        CountryCode.Find(field.Text())
        ?? throw field.ValueError("is not a country code. Give the two letters of ISO 3166, such as \"IT\".");

    private static DateTimeZone ReadZone(JsonField field) =>
        TimeZoneName.Find(field.Text()) ?? throw field.ValueError(TimeZoneName.ProblemWith(field.Text()));

    private static Depot ReadDepot(JsonField field, IReadOnlyList<Station> stations, ILogger log)
    {
        var position = new Position(field["lat"].Number(min: -90, max: 90), field["lon"].Number(min: -180, max: 180));
        var km = stations.Min(station => station.Position.KmTo(position));
        if (km > FarthestDepotKm)
        {
            throw field.Error(
                $"is over {FarthestDepotKm} km from every station. "
                    + $"Check lat and lon, here and in {CityFolder.StationsName}."
            );
        }
        if (km > SuspectDepotKm)
        {
            log.Warn(
                field.Error($"is {km:0} km from the nearest station. Check lat and lon, and their signs.").Message
            );
        }

        return new Depot(position, field.Optional("bikes")?.WholeNumber(0, MostDepotBikes) ?? 0);
    }
}
