using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime;
using NodaTime.TimeZones;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>A first city.json for some stations. Whatever it makes up is added to the intake's assumptions.</summary>
internal static class DefaultCitySettings
{
    private const int StationsPerVan = 40;
    private const int VanCapacity = 20;

    private static readonly Shift[] Shifts =
    [
        new(new LocalTime(7, 0), new LocalTime(15, 0)),
        new(new LocalTime(13, 0), new LocalTime(21, 0)),
    ];

    public static CityDefinition For(StationImport intake, string name, string? timeZone, string? country)
    {
        var middle = StationsFile.MiddleOf(intake.Stations);
        var central = intake.Stations.MinBy(station => station.Position.KmTo(middle))!;
        var zone = ZoneOf(intake, timeZone, central.Position);
        if (country is not null)
        {
            country = CityJson.CountryOf(country)
                ?? throw new InputException(
                    $"--country: {Spelling.Quote(country)} is not a country code. Give the two letters of ISO 3166, such as IT."
                );
        }
        else
        {
            country = CountryOf(zone);
            intake.Assumed.Add(
                country is null
                    ? $"The time zone {zone.Id} names no country, so no day is a public holiday. Set country in {CityFolder.SettingsName}."
                    : $"The country, for public holidays, is {country}, going by the time zone {zone.Id}."
            );
        }

        var count = Math.Min(Limits.Vans, (intake.Stations.Count + StationsPerVan - 1) / StationsPerVan);
        List<Van> vans =
        [
            .. Enumerable
                .Range(0, count)
                .Select(van => new Van($"van-{van + 1}", VanCapacity, [Shifts[van % Shifts.Length]])),
        ];
        var depot = new Depot(central.Position, vans.Sum(van => van.StartingLoad));
        intake.Assumed.Add(
            $"The depot is at the most central station, {Spelling.Quote(central.Name)}, with {depot.Bikes} spare bikes."
        );
        intake.Assumed.Add(
            count == 1
                ? $"There is one van for {VanCapacity} bikes, working 07:00-15:00 every day."
                : $"There are {count} vans for {VanCapacity} bikes, one to {StationsPerVan} stations, working 07:00-15:00 or 13:00-21:00 every day."
        );
        if (intake.Stations.Select(station => station.Zone).OfType<string>().Distinct().Count() is > 1 and var zones)
            intake.Assumed.Add($"One fleet serves all {zones} zones. For a city of one zone, use --zone.");
        return new CityDefinition
        {
            Name = name,
            Country = country,
            Calendar = new CityCalendar(zone, _ => false),
            Stations = intake.Stations,
            Depot = depot,
            Vans = vans,
            Travel = CityJson.DefaultTravel,
            Handling = CityJson.DefaultHandling,
        };
    }

    private static IEnumerable<TzdbZoneLocation> Locations => TzdbDateTimeZoneSource.Default.ZoneLocations ?? [];

    private static DateTimeZone ZoneOf(StationImport intake, string? given, Position position)
    {
        if (given is not null)
        {
            return CityJson.ZoneOf(given, problem => new InputException(
                $"--time-zone: {Spelling.Quote(given)} {problem}"
            ));
        }

        if (intake.TimeZone is { } stated && DateTimeZoneProviders.Tzdb.GetZoneOrNull(stated) is { } zone)
            return zone;
        // The nearest zone's city can be over a border, so it is only offered.
        var nearest = Locations.MinBy(location => position.KmTo(new Position(location.Latitude, location.Longitude)))!;
        throw new InputException(
            $"The stations come with no known time zone. Name it with --time-zone; the nearest is {nearest.ZoneId}."
        );
    }

    private static string? CountryOf(DateTimeZone zone) =>
        !TzdbDateTimeZoneSource.Default.CanonicalIdMap.TryGetValue(zone.Id, out var canonical)
            ? null
            : (
                Locations.FirstOrDefault(location => location.ZoneId == zone.Id)
                ?? Locations.FirstOrDefault(location => location.ZoneId == canonical)
            )?.CountryCode;
}
