using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Storage;

/// <summary>The SQLite file in a data folder, migrated and held by one service at a time.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "journal.db";

    private const string MigrationPrefix = "migrations/";
    private const string LockFileName = "service.lock";

    /// <summary>After a burst of writes, SQLite cuts its write-ahead log back to this size.</summary>
    private const int WriteAheadLogBytes = 64 << 20;

    private readonly FileStream folderLock;

    private Database(FileStream folderLock, SqliteConnection connection)
    {
        this.folderLock = folderLock;
        Connection = connection;
    }

    public SqliteConnection Connection { get; }

    public static Database Open(string folder)
    {
        var folderLock = LockFolder(folder);
        var path = Path.Combine(folder, FileName);
        var settings = new SqliteConnectionStringBuilder { DataSource = path, Pooling = false };
        var database = new Database(folderLock, new SqliteConnection(settings.ToString()));
        try
        {
            database.ConnectAndMigrate(path);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>A connection for another thread than the writer's. It sees what has been committed.</summary>
    public static SqliteConnection OpenReader(string folder)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = Path.Combine(folder, FileName),
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
        };
        var connection = new SqliteConnection(settings.ToString());
        connection.Open();
        return connection;
    }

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

    public void Dispose()
    {
        Connection.Dispose();
        folderLock.Dispose();
    }

    private static FileStream LockFolder(string folder)
    {
        var path = Path.Combine(folder, LockFileName);
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var isLocked = error is IOException && File.Exists(path);
            var problem = isLocked
                ? "another service is using this folder. Stop it, or choose another folder."
                : $"{error.Message} Choose a folder that can be written.";
            throw new InputException($"--data {folder}: {problem}", error);
        }
    }

    private void ConnectAndMigrate(string path)
    {
        try
        {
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
        }
        catch (SqliteException error) when (IsDiskFault(error))
        {
            throw new IOException(
                $"{path}: {error.Message} Check that the disk has room and that the file can be written.",
                error
            );
        }
        catch (SqliteException error)
        {
            throw new InputException(
                $"{path}: {error.Message} Restore it from a backup, or choose another folder with --data.",
                error
            );
        }
    }
}
