namespace BikeDispatch.Host.Storage;

/// <summary>
/// Looks at the journal's files before SQLite does. SQLite takes an empty file for a new database, and applies any
/// write-ahead log that it finds beside a file.
/// </summary>
/// <remarks>
/// Never call this in a process that has the journal open. Closing a file drops all the process's locks on it.
/// </remarks>
internal static class JournalFile
{
    private const int SmallestDatabaseBytes = 512;

    /// <summary>The header's byte at this offset is 2 in a file that uses a write-ahead log, and otherwise 1.</summary>
    private const int WriteVersionOffset = 18;

    public static string PathIn(string folder) => Path.Combine(folder, Database.FileName);

    /// <summary>Throws if a start would make a new journal in a folder that has had one.</summary>
    public static void RefuseIfLost(string folder)
    {
        if (File.Exists(Path.Combine(folder, DataFolderNames.RestoreMarker)))
        {
            throw new InputException(
                $"--data {folder}: a restore was cut short. Nothing is lost. Run the same `bikedispatch restore` again."
            );
        }

        var path = PathIn(folder);
        if (IsEmptied(path))
        {
            throw new InputException(
                $"{path} has {LengthOf(path)} bytes, so the journal is lost. {HowToRestore(folder)} "
                    + "To start afresh, choose another folder with --data."
            );
        }

        string[] traces = [ServiceNote.FileName, $"{Database.FileName}-wal", DataFolderNames.Learnt];
        var found = traces.Where(name => Path.Exists(Path.Combine(folder, name))).ToList();
        if (NightlyBackupFiles.In(Path.Combine(folder, DataFolderNames.Backups)).Count > 0)
            found.Add(DataFolderNames.Backups);
        if (!File.Exists(path) && found.Count > 0)
        {
            throw new InputException(
                $"{path} is missing, but this folder has had a journal. {HowToRestore(folder)} "
                    + $"To start afresh, move these out of the folder: {string.Join(", ", found)}."
            );
        }
    }

    public static bool IsEmptied(string path) => File.Exists(path) && LengthOf(path) < SmallestDatabaseBytes;

    /// <summary>Every service turns the write-ahead log on, and a backup has it off until a service opens it.</summary>
    public static bool IsUnusedBackup(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        file.Position = WriteVersionOffset;
        return file.ReadByte() == 1;
    }

    /// <summary>Whether a backup was copied over a journal, and that journal's log is still there.</summary>
    public static bool HasForeignLog(string path) =>
        File.Exists($"{path}-wal") && LengthOf($"{path}-wal") > 0 && IsUnusedBackup(path);

    /// <returns>What was done, for the log. Null if there is no foreign log.</returns>
    public static string? SetForeignLogAside(string path)
    {
        if (!HasForeignLog(path))
            return null;
        var aside = $"{path}-wal.{Path.GetRandomFileName()}";
        File.Delete($"{path}-shm");
        File.Move($"{path}-wal", aside);
        return $"{path} is a backup, and the write-ahead log beside it belongs to the journal that it replaced. "
            + $"The log would damage it, and is moved to {aside}.";
    }

    /// <summary>A sentence for an error message, with the newest nightly backup if there is one.</summary>
    public static string HowToRestore(string folder) =>
        $"Restore a backup with `bikedispatch restore --data {folder} {NewestBackupOf(folder) ?? "FILE"}`.";

    private static string? NewestBackupOf(string folder)
    {
        try
        {
            var backups = ServiceNote.Read(folder).BackupFolder ?? Path.Combine(folder, DataFolderNames.Backups);
            return NightlyBackupFiles.In(backups).LastOrDefault()?.Path;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The disk may be failing, and that must still be reported.
            return null;
        }
    }

    private static long LengthOf(string path)
    {
        var file = new FileInfo(path);
        return (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
    }
}
