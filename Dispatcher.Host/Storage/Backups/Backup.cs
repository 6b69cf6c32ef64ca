using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage.Backups;

/// <param name="City">The folder whose city the backup holds. Null if it holds none.</param>
internal sealed record BackupReport(string? City, IReadOnlyList<string> Warnings);

/// <summary>
/// A copy of the journal as of one commit, with the logins, the learnt model and the city packed into it. The writer
/// does not wait for it. Nothing is migrated, so the release that wrote the folder can use the backup.
/// </summary>
internal static class Backup
{
    /// <param name="cityFolder">Null for the city that the folder's service last used.</param>
    public static BackupReport Write(
        string dataFolder,
        string path,
        string? cityFolder = null,
        CancellationToken cancellation = default
    )
    {
        var source = JournalFile.PathIn(dataFolder);
        if (!File.Exists(source))
        {
            throw new InputException(
                $"--data {dataFolder}: there is no {Database.FileName} here. Name the folder that serve uses."
            );
        }

        if (Path.Exists(path))
            throw new InputException($"{path} exists already. Name a new file.");

        // The copy gets its name only once it is whole and on the disk.
        var draft = CreateDraft(path);
        try
        {
            PrivateFile.CopyDatabase(source, draft, cancellation);
            var report = Pack(dataFolder, cityFolder, draft, cancellation);
            if (Integrity.FindDamage(draft, cancellation) is { } damage)
                throw new InputException($"{source}: {damage} No backup was written. Restore an earlier one.");
            PrivateFile.FlushToDisk(draft);
            File.Move(draft, path);
            return report;
        }
        catch (SqliteException error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Database.IsDiskFault(error))
                throw new IOException($"{path}: no backup was written. {error.Message}", error);
            throw new InputException(
                $"{source}: {error.Message} No backup was written. Restore an earlier one.",
                error
            );
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static BackupReport Pack(
        string dataFolder,
        string? cityFolder,
        string draft,
        CancellationToken cancellation
    )
    {
        var note = ServiceNote.Read(dataFolder);
        if (cityFolder is not null)
            note = note.WithCity(dataFolder, cityFolder);
        note = note with { City = note.City ?? DataFolderNames.City };
        var city = Path.Combine(dataFolder, note.City);

        using var sql = Database.OpenFile(draft, SqliteOpenMode.ReadWrite);
        if (!Journal.IsIn(sql))
        {
            throw new InputException(
                $"{JournalFile.PathIn(dataFolder)} holds no journal. No backup was written. Restore an earlier one."
            );
        }

        using var transaction = sql.BeginTransaction();
        var archive = new BackupArchive(sql);
        archive.Create(note);
        var packer = new BackupPacker(archive, dataFolder, draft, cancellation);
        var hasCity = packer.AddCity(city, UnpackedBackup.CityFolderIn(dataFolder, note));
        if (!hasCity)
            packer.Warnings.Add($"The backup lacks the city, because there is none in {city}.");
        packer.AddDataFiles();
        transaction.Commit();
        return new BackupReport(hasCity ? city : null, packer.Warnings);
    }

    /// <summary>Makes an empty file beside the path.</summary>
    private static string CreateDraft(string path)
    {
        try
        {
            var draft = $"{Path.GetFullPath(path)}.{Environment.ProcessId}.tmp";
            PrivateFile.Create(draft).Dispose();
            return draft;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot write \"{path}\". {error.Message} Name a file in a folder that can be written.",
                error
            );
        }
    }
}
