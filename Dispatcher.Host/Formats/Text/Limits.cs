namespace BikeDispatch.Host.Formats.Text;

/// <summary>The most that is read from a user's file. docs/trip-files.md states each.</summary>
internal static class Limits
{
    public const long MiB = 1 << 20;
    public const long JsonBytes = 4 * MiB;
    public const long DownloadBytes = 32 * MiB;
    public const long WorkbookBytes = 1024 * MiB;
    public const int BufferBytes = 1 << 16;

    /// <summary>Unpacked bytes for each packed one. Real tables reach about 20.</summary>
    public const int PackingRatio = 200;

    /// <summary>A file that unpacks to no more than this may have any <see cref="PackingRatio"/>.</summary>
    public const long BytesAtAnyPackingRatio = 16 * MiB;

    public const int LineCharacters = 65_536;
    public const int JsonRowCharacters = 1_048_576;
    public const int RowsAboveHeader = 50;
    public const int ArchiveFiles = 2_000;
    public const int ArchiveDepth = 3;
    public const int FolderDepth = 4;
    public const int JsonDepth = 32;
}
