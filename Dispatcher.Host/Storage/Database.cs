using System.Collections.Concurrent;
using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Storage;

/// <summary>The SQLite file in a data folder, migrated and held by one service at a time.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "journal.db";

    private const string MigrationPrefix = "migrations/";

    /// <summary>After a burst of writes, SQLite cuts its write-ahead log back to this size.</summary>
    private const int WriteAheadLogBytes = 64 << 20;

    private readonly FileStream folderLock;
    private readonly ConcurrentQueue<string> repairs = [];

    private Database(FileStream folderLock, SqliteConnection connection)
    {
        this.folderLock = folderLock;
        Connection = connection;
    }

    public SqliteConnection Connection { get; }

    /// <summary>Whether this start made the journal.</summary>
    public bool IsNew { get; private set; }

    /// <param name="cityFolder">The city's folder, if it has one. It is noted for backups.</param>
    /// <param name="backupFolder">Where the nightly backups go. It is noted, so that an error can name one.</param>
    public static Database Open(string folder, string? cityFolder = null, string? backupFolder = null)
    {
        var path = JournalFile.PathIn(folder);
        var database = new Database(FolderLock.Take(folder), Connect(path, SqliteOpenMode.ReadWrite));
        try
        {
            JournalFile.RefuseIfLost(folder);
            if (JournalFile.SetForeignLogAside(path) is { } done)
                database.NoteRepair(done);
            database.ConnectAndMigrate(folder, path);
            var note = ServiceNote.Read(folder) with { User = Environment.UserName };
            if (backupFolder is not null)
                note = note.WithBackups(folder, backupFolder);
            (cityFolder is null ? note : note.WithCity(folder, cityFolder)).Write(folder);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>A connection for another thread than the writer's. It sees what has been committed.</summary>
    public static SqliteConnection OpenReader(string folder) =>
        OpenFile(JournalFile.PathIn(folder), SqliteOpenMode.ReadOnly);

    /// <summary>Opens any SQLite file as it is, with no lock on its folder and no migration.</summary>
    public static SqliteConnection OpenFile(string path, SqliteOpenMode mode)
    {
        var connection = Connect(path, mode);
        connection.Open();
        return connection;
    }

    public static bool IsFromNewerRelease(SqliteConnection journal) =>
        SchemaMigrations.IsFromNewerBuild(journal, MigrationPrefix);

    public static IOException CannotWrite(string path, SqliteException error) =>
        new($"{path}: {error.Message} Check that the disk has room and that the file can be written.", error);

    public static InputException CannotRead(string folder, Exception error) =>
        new(
            $"{JournalFile.PathIn(folder)}: {error.Message} {JournalFile.HowToRestore(folder)} "
                + "Or choose another folder with --data.",
            error
        );

    /// <summary>
    /// Whether the same write may succeed later: the disk is full, failing or read-only, or the file is locked.
    /// </summary>
    public static bool IsDiskFault(SqliteException error) =>
        error.SqliteErrorCode
            is raw.SQLITE_FULL
                or raw.SQLITE_IOERR
                or raw.SQLITE_READONLY
                or raw.SQLITE_CANTOPEN
                or raw.SQLITE_BUSY;

    /// <summary>Whether a write failed because of the file or its disk, and not because of a bug.</summary>
    public static bool IsFileFault(SqliteException error) => IsDiskFault(error) || Integrity.IsDamage(error);

    /// <summary>Records damage that was found and got past, so that someone is told.</summary>
    public void NoteRepair(string text) => repairs.Enqueue(text);

    public IEnumerable<string> TakeRepairs()
    {
        while (repairs.TryDequeue(out var text))
            yield return text;
    }

    public void Dispose()
    {
        Connection.Dispose();
        folderLock.Dispose();
    }

    private static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(path),
            Mode = mode,
            Pooling = false,
        };
        return new SqliteConnection(settings.ToString());
    }

    /// <summary>It gets its name once it has a header, so that a journal of 0 bytes always means a loss.</summary>
    private static void Create(string path)
    {
        var draft = $"{path}.tmp";
        File.Delete(draft);
        using (var sql = OpenFile(draft, SqliteOpenMode.ReadWriteCreate))
            sql.Execute("PRAGMA journal_mode = WAL");
        File.Move(draft, path);
    }

    private void ConnectAndMigrate(string folder, string path)
    {
        try
        {
            IsNew = !File.Exists(path);
            if (IsNew)
                Create(path);
            Connection.Open();
            Connection.Execute("PRAGMA journal_mode = WAL");
            Connection.Execute("PRAGMA synchronous = FULL");
            Connection.Execute($"PRAGMA journal_size_limit = {WriteAheadLogBytes}");
            if (!SchemaMigrations.TryApply(Connection, MigrationPrefix))
            {
                throw new InputException(
                    $"{path}: a newer BikeDispatch wrote this database. Upgrade, or choose another folder with --data."
                );
            }
            CheckpointRepair.RunIfNeeded(Connection);
        }
        catch (SqliteException error)
        {
            throw IsDiskFault(error) ? CannotWrite(path, error) : CannotRead(folder, error);
        }
    }
}
