using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage.Backups;

internal sealed record RestoreReport
{
    /// <summary>When the backup's newest message arrived. Null if it has none.</summary>
    public required Instant? LastMessage { get; init; }

    /// <summary>False for a backup by an older release, which holds only the journal.</summary>
    public required bool HasFiles { get; init; }

    /// <summary>The folder that now holds the backup's city. Null if the backup has none.</summary>
    public required string? City { get; init; }

    /// <summary>The folder outside the data folder that the city came from, if it is missing or differs now.</summary>
    public required string? UntouchedCity { get; init; }

    /// <summary>The folder of what was replaced. Null if nothing was.</summary>
    public required string? Replaced { get; init; }
}

/// <summary>
/// Puts a backup in place of what a data folder holds. All is checked and unpacked before the first file is moved.
/// Nothing is migrated, so the release that wrote the backup can run on the result.
/// </summary>
internal sealed class Restore
{
    private readonly string dataFolder;
    private readonly UnpackedBackup unpacked;
    private readonly ReplacedFolder replaced;

    private Restore(string dataFolder, UnpackedBackup unpacked, ReplacedFolder replaced)
    {
        this.dataFolder = dataFolder;
        this.unpacked = unpacked;
        this.replaced = replaced;
    }

    /// <param name="cityFolder">Where to put the city. If null, nothing outside the data folder is written.</param>
    public static RestoreReport Run(string file, string dataFolder, string? cityFolder, Instant now)
    {
        try
        {
            Check(file);
            CreateIfMissing(dataFolder);
            using var folderLock = FolderLock.Take(dataFolder, ifTaken: "Stop it first. Nothing was changed.");
            // Also if the restore fails, the service must be able to open its lock.
            FileOwner.For(dataFolder)?.Give([folderLock.Name]);
            using var unpacked = new UnpackedBackup(dataFolder);
            return new Restore(dataFolder, unpacked, new ReplacedFolder(dataFolder, now)).From(file, cityFolder, now);
        }
        catch (SqliteException error) when (Database.IsDiskFault(error))
        {
            throw new IOException(
                $"{file} was not restored. {error.Message} Check that it can be read, and that the disk has room.",
                error
            );
        }
        catch (Exception error) when (error is SqliteException or InvalidDataException)
        {
            throw Unusable(file, error.Message);
        }
    }

    private static void Check(string file)
    {
        if (!File.Exists(file))
            throw new InputException($"There is no file {file}. Name a file that `bikedispatch backup` wrote.");
        if (JournalFile.IsEmptied(file))
            throw Unusable(file, "It is empty.");
        if (JournalFile.HasForeignLog(file))
            throw new InputException($"{file}-wal belongs to another database. Move it away, and try again.");
        if (Integrity.FindDamage(file) is { } damage)
            throw Unusable(file, damage);

        using var sql = Database.OpenFile(file, SqliteOpenMode.ReadOnly);
        if (!Journal.IsIn(sql))
            throw Unusable(file, "It holds no journal.");
        if (Database.IsFromNewerRelease(sql))
            throw new InputException($"{file}: a newer BikeDispatch wrote this backup. Restore it with that release.");
    }

    private static InputException Unusable(string file, string why) =>
        new($"{file} is damaged, or is not a backup. {why} Nothing was changed. Choose another backup.");

    private static void CreateIfMissing(string folder)
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        if (folder.Length > 0 && !Path.Exists(folder) && !OperatingSystem.IsWindows())
            Directory.CreateDirectory(folder, Private);
    }

    private static IEnumerable<string> AllIn(string folder) =>
        Directory.EnumerateFileSystemEntries(folder, "*", SearchOption.AllDirectories);

    private RestoreReport From(string file, string? cityFolder, Instant now)
    {
        if (replaced.IsBegun && !File.Exists(JournalFile.PathIn(dataFolder)))
        {
            // The restore that was cut short may have parted the old journal from its write-ahead log.
            KeepWithSqliteFiles(Database.FileName);
        }

        var lastMessage = Unpack(file, now);
        RefuseLinkedFolders();
        var (city, writesCity) = ChooseCityFolder(cityFolder);
        var note = unpacked.Note ?? ServiceNote.Read(dataFolder);
        if (city is not null)
            note = note.WithCity(dataFolder, city);
        var cityFiles = writesCity ? new RestoredCity(unpacked, city!, dataFolder) : null;

        replaced.Begin();
        var written = ReplaceDataFiles(note);
        cityFiles?.Replace(replaced);
        GiveToService([.. written, .. cityFiles?.PathsInDataFolder ?? []], note.User);
        replaced.End();

        return new RestoreReport
        {
            LastMessage = lastMessage,
            HasFiles = unpacked.Note is not null,
            City = city,
            UntouchedCity =
                cityFolder is null && city is not null && city != unpacked.OutsideCity ? unpacked.OutsideCity : null,
            Replaced = Directory.Exists(replaced.Location) ? replaced.Location : null,
        };
    }

    /// <returns>When the newest message arrived.</returns>
    private Instant? Unpack(string file, Instant now)
    {
        var journal = JournalFile.PathIn(unpacked.Data);
        PrivateFile.CopyDatabase(file, journal, CancellationToken.None);
        PrivateFile.FlushToDisk(journal);
        using var sql = Database.OpenFile(journal, SqliteOpenMode.ReadWrite);
        unpacked.Unpack(sql);
        new BackupArchive(sql).Drop();
        PlanVersions.Raise(sql, [JournalFile.PathIn(dataFolder), JournalFile.PathIn(replaced.Location)], now);
        var ticks = sql.ExecuteScalar<long?>("SELECT received_at FROM journal ORDER BY position DESC LIMIT 1");
        return ticks is null ? null : Instant.FromUnixTimeTicks(ticks.Value);
    }

    private (string? Folder, bool NeedsWriting) ChooseCityFolder(string? given)
    {
        if (unpacked.CityNames.Count == 0)
            return (null, false);
        if (given is null && unpacked.OutsideCity is { } outside && IsBackupsCity(outside))
            return (outside, false);
        var folder = given ?? unpacked.CityFolderIn(dataFolder);
        return (folder, !IsBackupsCity(folder));
    }

    private bool IsBackupsCity(string folder)
    {
        try
        {
            return CityFiles.AreSame(unpacked.City, folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <returns>The paths of the new files, and of their folders.</returns>
    private List<string> ReplaceDataFiles(ServiceNote note)
    {
        string[] paths = [Database.FileName, .. unpacked.DataPaths, ServiceNote.FileName];
        if (unpacked.Note is not null)
            replaced.Keep(Path.Combine(dataFolder, DataFolderNames.Learnt), DataFolderNames.Learnt);
        foreach (var path in paths)
            KeepWithSqliteFiles(path);

        note.Write(unpacked.Data);
        var written = AllIn(unpacked.Data).Select(path => Path.GetRelativePath(unpacked.Data, path)).ToList();
        foreach (var path in paths)
        {
            var target = Path.Combine(dataFolder, path);
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Move(Path.Combine(unpacked.Data, path), target);
        }
        return [.. written.Select(path => Path.Combine(dataFolder, path))];
    }

    /// <summary>A database leaves with its write-ahead log, which would damage the next file of that name.</summary>
    private void KeepWithSqliteFiles(string path)
    {
        foreach (var suffix in DataFolderNames.SqliteSuffixes.Prepend(""))
            replaced.Keep(Path.Combine(dataFolder, path + suffix), path + suffix);
    }

    /// <summary>Root must not be led out of the data folder. A linked learnt/ is moved away, not followed.</summary>
    private void RefuseLinkedFolders()
    {
        var link = Directory
            .EnumerateDirectories(unpacked.Data, "*", SearchOption.AllDirectories)
            .Select(folder => Path.GetRelativePath(unpacked.Data, folder))
            .Where(folder => folder != DataFolderNames.Learnt)
            .Select(folder => new DirectoryInfo(Path.Combine(dataFolder, folder)))
            .FirstOrDefault(folder => folder.LinkTarget is not null);
        if (link is not null)
        {
            throw new InputException(
                $"{link} is a link, and the backup has files for it. Move it away, and try again."
            );
        }
    }

    private void GiveToService(List<string> paths, string? user)
    {
        paths.Add(Path.Combine(dataFolder, "."));
        paths.Add(Path.Combine(dataFolder, FolderLock.FileName));
        if (Directory.Exists(replaced.Location))
            paths.AddRange([replaced.Location, .. Directory.GetDirectories(replaced.Location)]);
        FileOwner.For(dataFolder, user)?.Give(paths);
    }
}
