namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Where the nightly backups go, and how many are kept.</summary>
internal sealed record NightlyBackupOptions(string Folder)
{
    public const int DefaultKept = 7;

    public int Kept { get; init; } = DefaultKept;

    /// <summary>The least room that a backup leaves on its disk.</summary>
    public long SpareBytes { get; init; } = 256 << 20;

    /// <summary>Measures the room on a folder's disk.</summary>
    public Func<string, long> FreeBytesIn { get; init; } =
        folder => new DriveInfo(Path.GetFullPath(folder)).AvailableFreeSpace;
}
