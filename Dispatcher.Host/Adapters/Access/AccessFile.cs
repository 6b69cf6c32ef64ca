using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>The SQLite file of the credentials. It is apart from the journal, so that a command can write it while the service runs.</summary>
internal static class AccessFile
{
    public const string Name = "access.db";

    private const int Version = 1;

    private const string Schema = """
        BEGIN IMMEDIATE;
        CREATE TABLE IF NOT EXISTS accounts (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL UNIQUE COLLATE NOCASE,
            role TEXT NOT NULL,
            van TEXT,
            hash TEXT NOT NULL,
            created_at INTEGER NOT NULL);
        CREATE TABLE IF NOT EXISTS sessions (
            hash TEXT PRIMARY KEY,
            account INTEGER NOT NULL REFERENCES accounts ON DELETE CASCADE,
            expires_at INTEGER NOT NULL);
        PRAGMA user_version = 1;
        COMMIT;
        """;

    public static SqliteConnection Open(string folder)
    {
        var path = Path.Combine(folder, Name);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            ForeignKeys = true,
        };
        var connection = new SqliteConnection(settings.ToString());
        try
        {
            Directory.CreateDirectory(folder);
            if (!File.Exists(path))
                CreateForOwner(path);
            connection.Open();
            var version = connection.ExecuteScalar<int>("PRAGMA user_version");
            if (version > Version)
            {
                throw new InputException(
                    $"{path}: a newer BikeDispatch wrote this file. Upgrade, or choose another folder with --data."
                );
            }

            if (version == 0)
                connection.Execute(Schema);
            return connection;
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (error is SqliteException or IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new InputException(
                    $"{path}: {error.Message} Run as the user who owns --data, or restore this file.",
                    error
                );
            }

            throw;
        }
    }

    private static void CreateForOwner(string path)
    {
        var creation = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.Write,
            Share = FileShare.ReadWrite,
        };
        if (!OperatingSystem.IsWindows())
            creation.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        new FileStream(path, creation).Dispose();
    }
}
