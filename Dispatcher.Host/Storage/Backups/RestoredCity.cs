namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Puts a backup's city into a folder. Files there that are no part of a city stay as they are.</summary>
internal sealed class RestoredCity
{
    private const UnixFileMode AllMayRead =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    private const UnixFileMode AllMayEnter =
        AllMayRead | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private readonly UnpackedBackup unpacked;
    private readonly string folder;
    private readonly bool isInDataFolder;

    /// <summary>Throws if the folder cannot be written, so that the restore stops before it has moved a file.</summary>
    public RestoredCity(UnpackedBackup unpacked, string folder, string dataFolder)
    {
        this.unpacked = unpacked;
        this.folder = folder;
        isInDataFolder = BackupArchive.StaysInside(Path.GetRelativePath(dataFolder, folder));
        try
        {
            var isNew = !Directory.Exists(folder);
            Directory.CreateDirectory(folder);
            if (isNew)
                SetMode(folder, AllMayEnter);
            File.Create(Path.Combine(folder, ".restore.tmp"), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"--city {folder}: {error.Message} Nothing was changed. Name a folder that can be written.",
                error
            );
        }
    }

    /// <summary>What must belong to the service's user.</summary>
    public IEnumerable<string> PathsInDataFolder => isInDataFolder ? Paths.Append(folder) : [];

    private IEnumerable<string> Paths => unpacked.CityNames.Select(name => Path.Combine(folder, name));

    public void Replace(ReplacedFolder replaced)
    {
        foreach (var name in CityFiles.In(folder))
            replaced.Keep(Path.Combine(folder, name), Path.Combine(DataFolderNames.City, name));
        foreach (var name in unpacked.CityNames)
        {
            var target = Path.Combine(folder, name);
            File.Move(Path.Combine(unpacked.City, name), target);
            // The service often reads a city that belongs to another user.
            SetMode(target, AllMayRead);
        }
        FileOwner.For(folder)?.Give(Paths);
    }

    private static void SetMode(string path, UnixFileMode mode)
    {
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, mode);
    }
}
