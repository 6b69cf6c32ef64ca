using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Storage;

/// <summary>The SQLite file in a data folder, migrated and held by one service at a time.</summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "journal.db";

    private const string MigrationPrefix = "migrations/";

    private readonly FileStream claim;

    private Database(FileStream claim, SqliteConnection connection)
    {
        this.claim = claim;
        Connection = connection;
    }

    public SqliteConnection Connection { get; }

    public static Database Open(string folder)
    {
        var claim = Claim(folder);
        var path = Path.Combine(folder, FileName);
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
        );
        var database = new Database(claim, connection);
        try
        {
            connection.Open();
            connection.Execute(
                "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864;"
            );
            Migrate(connection, path);
            return database;
        }
        catch (Exception error)
        {
            database.Dispose();
            if (error is SqliteException fault && IsDiskFault(fault))
            {
                throw new IOException(
                    $"{path}: {error.Message} Check that the disk has room and that the file can be written.",
                    error
                );
            }

            if (error is SqliteException)
            {
                throw new InputException(
                    $"{path}: {error.Message} Restore it from a backup, or choose another folder with --data.",
                    error
                );
            }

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
        claim.Dispose();
    }

    private static FileStream Claim(string folder)
    {
        var path = Path.Combine(folder, "service.lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                error is IOException && File.Exists(path)
                    ? $"--data {folder}: another service is using this folder. Stop it, or choose another folder."
                    : $"--data {folder}: {error.Message} Choose a folder that can be written.",
                error
            );
        }
    }

    private static void Migrate(SqliteConnection connection, string path)
    {
        if (!SchemaMigrations.TryApply(connection, MigrationPrefix))
        {
            throw new InputException(
                $"{path}: a newer BikeDispatch wrote this database. Upgrade, or choose another folder with --data."
            );
        }
    }
}
