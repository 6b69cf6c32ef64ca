using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Puts the city and the data folder's other files into a copy of the journal.</summary>
/// <param name="draft">The copy's path. Scratch files are made beside it.</param>
internal sealed class BackupPacker(
    BackupArchive archive,
    string dataFolder,
    string draft,
    CancellationToken cancellation
)
{
    /// <summary>For all the files together that may be anyone's, such as exports left in the data folder.</summary>
    private const int OtherFilesMiB = 64;

    private readonly HashSet<string> cityPaths = [];
    private long otherBytes;

    /// <summary>A sentence for each thing that is left out.</summary>
    public List<string> Warnings { get; } = [];

    private static ReadOnlySpan<byte> SqliteHeader => "SQLite format 3\0"u8;

    /// <param name="restoreFolder">Where in the data folder a restore would put the city.</param>
    /// <returns>Whether there is a city in that folder.</returns>
    public bool AddCity(string folder, string restoreFolder)
    {
        var names = CityFiles.In(folder);
        foreach (var name in names)
        {
            var path = Path.GetFullPath(Path.Combine(folder, name));
            cityPaths.Add(path);
            AddFile(BackupArchive.CityPrefix + name, path);
        }
        if (names.Count == 0)
            return false;

        // An older city that is still there would be restored over this one, or mixed with it.
        var restoredTo = Path.GetFullPath(restoreFolder);
        cityPaths.UnionWith(CityFiles.In(restoredTo).Select(name => Path.Combine(restoredTo, name)));
        return true;
    }

    public void AddDataFiles()
    {
        foreach (var name in DataFiles.In(dataFolder))
        {
            var path = Path.GetFullPath(Path.Combine(dataFolder, name));
            if (cityPaths.Contains(path))
                continue;
            if (!DataFiles.IsEssential(name))
                AddOtherFile(name, path);
            else if (name == DataFolderNames.Access)
                AddDatabase(name, path);
            else
                AddFile(BackupArchive.DataPrefix + name, path);
        }
    }

    private static bool IsDatabase(string path)
    {
        // The service's own databases end so. To open and close one as a file would drop SQLite's locks on it.
        if (path.EndsWith(".db", StringComparison.Ordinal))
            return true;
        using var file = OpenShared(path);
        Span<byte> start = stackalloc byte[SqliteHeader.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(SqliteHeader);
    }

    private static bool IsJournal(string path)
    {
        using var sql = Database.OpenFile(path, SqliteOpenMode.ReadOnly);
        return Journal.IsIn(sql);
    }

    private static FileStream OpenShared(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    private void AddOtherFile(string name, string path)
    {
        try
        {
            var file = new FileInfo(path);
            // Pipes and sockets have no length, and reading one could wait for ever.
            if (file.LinkTarget is not null || file.Length == 0)
                return;
            var isDatabase = IsDatabase(path);
            if (isDatabase && IsJournal(path))
                return;
            if (otherBytes + file.Length > OtherFilesMiB << 20)
            {
                Warnings.Add($"{path} is left out, because a backup takes only {OtherFilesMiB} MiB of other files.");
                return;
            }

            otherBytes += file.Length;
            if (isDatabase)
                AddDatabase(name, path);
            else
                AddFile(BackupArchive.DataPrefix + name, path);
        }
        catch (Exception error) when (IsUnreadable(error))
        {
            Warnings.Add($"{path} is left out, because it cannot be read.");
        }
    }

    private static bool IsUnreadable(Exception error) =>
        error switch
        {
            SqliteException sqlite => sqlite.SqliteErrorCode == raw.SQLITE_CANTOPEN || Integrity.IsDamage(sqlite),
            _ => error is UnauthorizedAccessException or FileNotFoundException or InputException,
        };

    private void AddDatabase(string name, string path)
    {
        var copy = $"{draft}-database.tmp";
        try
        {
            PrivateFile.CopyDatabase(path, copy, cancellation);
            AddFile(BackupArchive.DataPrefix + name, copy);
        }
        catch (SqliteException error) when (Integrity.IsDamage(error))
        {
            throw new InputException($"{path}: {error.Message} No backup was written. Restore an earlier one.", error);
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private void AddFile(string name, string path)
    {
        cancellation.ThrowIfCancellationRequested();
        var packed = $"{draft}-packed.tmp";
        try
        {
            using var file = OpenShared(path);
            using var scratch = PrivateFile.Create(packed);
            archive.Add(name, file, scratch);
        }
        finally
        {
            File.Delete(packed);
        }
    }
}
