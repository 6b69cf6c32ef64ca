using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>A backup that was copied to <c>journal.db</c> by hand. The folder gets the files that it lacks.</summary>
internal static class CopiedBackup
{
    /// <summary>Runs before anything else reads the folder. Without such a copy, it changes nothing.</summary>
    public static void UnpackIfAny(string dataFolder, ILogger log)
    {
        var path = JournalFile.PathIn(dataFolder);
        if (!Directory.Exists(dataFolder))
            return;
        using var folderLock = FolderLock.Take(dataFolder);
        JournalFile.RefuseIfLost(dataFolder);
        if (!JournalFile.IsUnusedBackup(path))
            return;
        if (JournalFile.SetForeignLogAside(path) is { } done)
            log.Warn(done);

        try
        {
            using var sql = Database.OpenFile(path, SqliteOpenMode.ReadWrite);
            using var unpacked = new UnpackedBackup(dataFolder);
            unpacked.Unpack(sql);
            if (AddMissingFiles(unpacked, dataFolder) is [_, ..] added)
                log.Warn($"{path} is a backup. These files were unpacked from it: {string.Join(", ", added)}.");
            new BackupArchive(sql).Drop();
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            throw Database.CannotWrite(path, error);
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException)
        {
            throw new InputException($"{path} is a damaged backup. {error.Message} Restore another one.", error);
        }
    }

    private static List<string> AddMissingFiles(UnpackedBackup unpacked, string dataFolder)
    {
        var moves = unpacked
            .DataPaths.Select(path => (From: Path.Combine(unpacked.Data, path), To: Path.Combine(dataFolder, path)))
            .ToList();
        var city = unpacked.CityFolderIn(dataFolder);
        var hasCity = HasCity(city) || (unpacked.OutsideCity is { } outside && HasCity(outside));
        if (!hasCity)
        {
            // city.json comes last, so that a start that is killed here adds the rest next time.
            var names = unpacked.CityNames.OrderBy(IsSettings);
            moves.AddRange(names.Select(name => (Path.Combine(unpacked.City, name), Path.Combine(city, name))));
        }

        var added = new List<string>();
        foreach (var (from, to) in moves.Where(move => !Path.Exists(move.To)))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(to)!);
            File.Move(from, to);
            added.Add(Path.GetRelativePath(dataFolder, to));
        }
        return added;
    }

    private static bool HasCity(string folder) => CityFiles.In(folder).Exists(IsSettings);

    private static bool IsSettings(string name) =>
        name.StartsWith(CityFolder.SettingsName, StringComparison.OrdinalIgnoreCase);
}
