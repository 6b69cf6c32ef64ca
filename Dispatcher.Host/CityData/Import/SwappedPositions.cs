using BikeDispatch.Cities;
using NodaTime;
using NodaTime.TimeZones;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Finds a source that gives each longitude as the latitude, and each latitude as the longitude.</summary>
internal static class SwappedPositions
{
    public const string Advice =
        "Latitude and longitude seem to be swapped. Correct the source, or give its list of stations to --stations "
        + "and name the columns the other way round, as in --columns \"lat=lon,lon=lat\".";

    private const int NearEnoughKm = 500;

    /// <summary>Large countries with one time zone have cities 2,000 km from the town that it is named after.</summary>
    private const int FarthestKm = 2500;
    private const int TimesNearerIfSwapped = 3;

    /// <summary>Refuses stations that are far from the time zone's country, and much nearer to it if swapped.</summary>
    public static void Refuse(IReadOnlyList<Station> stations, DateTimeZone zone)
    {
        var middle = CityMiddle.Of(stations);
        var towns = TownsInCountryOf(zone);
        if (towns.Count == 0 || Math.Abs(middle.Lon) > 90)
            return;
        var km = towns.Min(town => town.KmTo(middle));
        var kmIfSwapped = towns.Min(town => town.KmTo(new Position(middle.Lon, middle.Lat)));
        if (km > NearEnoughKm && km > TimesNearerIfSwapped * kmIfSwapped)
        {
            throw new InputException(
                $"The stations are at latitude {middle.Lat:F2}, longitude {middle.Lon:F2}, "
                    + $"which is {km:F0} km from the time zone {zone.Id}. {Advice} "
                    + "If the positions are right, check the time zone."
            );
        }
    }

    /// <summary>Such as with a longitude that has lost its minus sign, or with another city's time zone.</summary>
    public static void WarnIfFarFromCountry(StationImport import, DateTimeZone zone)
    {
        var middle = CityMiddle.Of(import.Stations);
        var km = TownsInCountryOf(zone).Select(middle.KmTo).DefaultIfEmpty(0).Min();
        if (km <= FarthestKm)
            return;
        import.Warnings.Add(
            $"The stations are at latitude {middle.Lat:F2}, longitude {middle.Lon:F2}, which is {km:F0} km from "
                + $"the time zone {zone.Id}. Check the time zone, and the signs of the positions."
        );
    }

    private static List<Position> TownsInCountryOf(DateTimeZone zone)
    {
        var country = DefaultCitySettings.CountryOf(zone);
        return (TzdbDateTimeZoneSource.Default.ZoneLocations ?? [])
            .Where(location => location.CountryCode == country)
            .Select(location => new Position(location.Latitude, location.Longitude))
            .ToList();
    }
}
