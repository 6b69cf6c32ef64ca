namespace BikeDispatch.Host.Formats.Text;

/// <summary>The most that is read from a user's file. docs/trip-files.md states each.</summary>
internal static class Limits
{
    public const long MiB = 1 << 20;
    public const long JsonBytes = 4 * MiB;
    public const long StationsBytes = 16 * MiB;
    public const long TravelBytes = 512 * MiB;
    public const long TripsBytes = 8192 * MiB;
    public const long WorkbookBytes = 1024 * MiB;

    /// <summary>Unpacked bytes for each packed one. Real tables reach about 20.</summary>
    public const int PackingRatio = 200;

    public const int LineCharacters = 65_536;
    public const int RowsAboveHeader = 50;
    public const int ArchiveFiles = 2_000;
    public const int ArchiveDepth = 3;
    public const int FolderDepth = 4;
    public const int JsonDepth = 32;
    public const int IdCharacters = 128;
    public const int Stations = 50_000;
    public const int Vans = 1_000;
    public const int ShiftsPerVan = 100;
}
