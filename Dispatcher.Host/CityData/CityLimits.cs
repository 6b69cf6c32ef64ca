using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>The largest city, and the largest files of one, that are read. docs/trip-files.md states each.</summary>
internal static class CityLimits
{
    public const long StationsBytes = 16 * Limits.MiB;
    public const long TravelBytes = 512 * Limits.MiB;
    public const long TripsBytes = 8192 * Limits.MiB;

    public const int IdCharacters = 128;
    public const int Stations = 50_000;
    public const int Vans = 1_000;
    public const int ShiftsPerVan = 100;
}
