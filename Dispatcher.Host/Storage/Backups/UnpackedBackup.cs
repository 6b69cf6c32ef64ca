using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>A backup's files, checked and unpacked into a hidden folder of the data folder.</summary>
internal sealed class UnpackedBackup : IDisposable
{
    private readonly string root;

    /// <summary>The caller holds the <see cref="FolderLock"/>.</summary>
    public UnpackedBackup(string dataFolder)
    {
        root = Path.Combine(dataFolder, ".unpacked");
        Dispose();
        Directory.CreateDirectory(Data);
        Directory.CreateDirectory(City);
    }

    public string Data => Path.Combine(root, "data");
    public string City => Path.Combine(root, "city");

    /// <summary>Null for a backup by an older release, which holds only the journal.</summary>
    public ServiceNote? Note { get; private set; }

    public IReadOnlyList<string> DataPaths { get; private set; } = [];
    public IReadOnlyList<string> CityNames { get; private set; } = [];

    /// <summary>The city's folder, if it lay outside the data folder.</summary>
    public string? OutsideCity => Path.IsPathRooted(Note?.City) ? Note.City : null;

    /// <exception cref="InvalidDataException">A file is damaged.</exception>
    public void Unpack(SqliteConnection backup)
    {
        var archive = new BackupArchive(backup);
        Note = archive.ReadNote();
        if (Note is null)
            return;
        DataPaths = [.. archive.PathsUnder(BackupArchive.DataPrefix).Where(path => !DataFiles.IsNeverTaken(path))];
        CityNames = [.. archive.PathsUnder(BackupArchive.CityPrefix).Where(CityFiles.Includes)];
        foreach (var path in DataPaths)
            archive.Extract(BackupArchive.DataPrefix + path, Path.Combine(Data, path));
        foreach (var name in CityNames)
            archive.Extract(BackupArchive.CityPrefix + name, Path.Combine(City, name));
    }

    public string CityFolderIn(string dataFolder) => CityFolderIn(dataFolder, Note);

    /// <summary>Where the city goes unless the user says. Never outside, where a service may be using it.</summary>
    public static string CityFolderIn(string dataFolder, ServiceNote? note)
    {
        var inside = note?.City is { } noted && BackupArchive.StaysInside(noted) ? noted : DataFolderNames.City;
        return Path.Combine(dataFolder, inside);
    }

    public void Dispose()
    {
        if (Directory.Exists(root))
            Directory.Delete(root, recursive: true);
    }
}
