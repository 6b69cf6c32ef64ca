using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using NodaTime;
using NodaTime.TimeZones;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>A first city.json for some stations. Every guess is added to the import's assumptions.</summary>
internal static class DefaultCitySettings
{
    private const int StationsPerVan = 40;
    private const int VanCapacity = 20;

    private static readonly Shift[] Shifts =
    [
        new(new LocalTime(7, 0), new LocalTime(15, 0)),
        new(new LocalTime(13, 0), new LocalTime(21, 0)),
    ];

    private static IEnumerable<TzdbZoneLocation> ZoneLocations => TzdbDateTimeZoneSource.Default.ZoneLocations ?? [];

    public static CityDefinition For(
        StationImport import,
        string name,
        string? timeZone,
        string? country,
        bool guessesRoster = true
    )
    {
        var middle = CityMiddle.Of(import.Stations);
        var central = import.Stations.MinBy(station => station.Position.KmTo(middle))!;
        var zone = timeZone is null ? ZoneStatedIn(import, central.Position) : ParseZoneOption(timeZone);
        SwappedPositions.Refuse(import.Stations, zone);
        SwappedPositions.WarnIfFarFromCountry(import, zone);
        country = country is null ? AssumeCountry(import, zone) : CountryCode.ParseOption(country);

        var vans = guessesRoster ? VansFor(import.Stations.Count) : [new Van("van-1", VanCapacity, Shifts: [])];
        var depot = new Depot(central.Position, vans.Sum(van => van.StartingLoad));
        import.Assumed.Add(
            $"The depot is at the most central station, {Spelling.Quote(central.Name)}, with {depot.Bikes} spare bikes."
        );
        import.Assumed.Add(Describe(vans));
        var stationZones = import.ZoneNames.Count;
        if (stationZones > 1)
        {
            var largest = import
                .Stations.Where(station => station.Zone is not null)
                .CountBy(station => station.Zone!)
                .MaxBy(count => count.Value);
            import.Assumed.Add(
                $"One fleet serves all {stationZones} zones. For a city of one zone, use --zone, "
                    + $"such as --zone {Spelling.Quote(largest.Key)} ({largest.Value} stations)."
            );
        }
        return new CityDefinition
        {
            Name = name,
            Country = country,
            Calendar = new CityCalendar(zone, _ => false),
            Stations = import.Stations,
            Depot = depot,
            Vans = vans,
            Travel = CityJson.DefaultTravel,
            Handling = CityJson.DefaultHandling,
        };
    }

    /// <summary>The city in the region that <c>--region</c> names, if it names one.</summary>
    public static CityDefinition InRegion(CityDefinition city, string? region, StationImport import)
    {
        if (region is not null)
            return city with { Region = HolidayRegions.ParseOption(city.Country, region) };
        if (HolidayRegions.CodesOf(city.Country).Count > 0)
        {
            import.Assumed.Add(
                $"Only the national holidays of {city.Country} count. "
                    + $"For a region's, use --region, or set region in {CityFolder.SettingsName}."
            );
        }
        return city;
    }

    /// <summary>The country that the options give, which is needed before the stations are read.</summary>
    public static string? CountryOfOptions(string? timeZone, string? country)
    {
        if (country is not null)
            return CountryCode.ParseOption(country);
        return timeZone is null ? null : CountryOf(ParseZoneOption(timeZone));
    }

    private static string Describe(List<Van> vans) =>
        vans switch
        {
            [{ Shifts: [] }] => $"There is one van for {VanCapacity} bikes, with no shifts.",
            [_] => $"There is one van for {VanCapacity} bikes, working 07:00-15:00 every day.",
            _ => $"There are {vans.Count} vans for {VanCapacity} bikes, one to {StationsPerVan} stations, "
                + "working 07:00-15:00 or 13:00-21:00 every day.",
        };

    private static List<Van> VansFor(int stationCount)
    {
        var count = Math.Min(CityLimits.Vans, (stationCount + StationsPerVan - 1) / StationsPerVan);
        var vans = new List<Van>();
        for (var van = 0; van < count; van++)
            vans.Add(new Van($"van-{van + 1}", VanCapacity, [Shifts[van % Shifts.Length]]));
        return vans;
    }

    private static DateTimeZone ParseZoneOption(string name) =>
        TimeZoneName.Find(name)
        ?? throw new InputException($"--time-zone: {Spelling.Quote(name)} {TimeZoneName.ProblemWith(name)}");

    private static DateTimeZone ZoneStatedIn(StationImport import, Position position)
    {
        if (import.TimeZone is { } stated && DateTimeZoneProviders.Tzdb.GetZoneOrNull(stated) is { } zone)
            return zone;
        // The nearest zone's city can be over a border, so it is only suggested.
        var nearest = ZoneLocations.MinBy(location =>
            position.KmTo(new Position(location.Latitude, location.Longitude))
        )!;
        throw new InputException(
            $"The stations come with no known time zone. Name it with --time-zone; the nearest is {nearest.ZoneId}."
        );
    }

    private static string? AssumeCountry(StationImport import, DateTimeZone zone)
    {
        var country = CountryOf(zone);
        import.Assumed.Add(
            country is null
                ? $"The time zone {zone.Id} names no country, so no day is a public holiday. "
                    + $"Set country in {CityFolder.SettingsName}."
                : $"The country, for public holidays, is {country}, going by the time zone {zone.Id}."
        );
        return country;
    }

    public static string? CountryOf(DateTimeZone zone)
    {
        if (!TzdbDateTimeZoneSource.Default.CanonicalIdMap.TryGetValue(zone.Id, out var canonicalId))
            return null;
        var found = ZoneLocations.FirstOrDefault(location => location.ZoneId == zone.Id)
            ?? ZoneLocations.FirstOrDefault(location => location.ZoneId == canonicalId);
        return found?.CountryCode;
    }
}
