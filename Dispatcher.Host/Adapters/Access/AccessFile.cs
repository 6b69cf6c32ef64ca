using BikeDispatch.Host.Storage;
using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Adapters.Access;

/// <summary>
/// The SQLite file of the credentials. It is apart from the journal, so that a command can write it while the
/// service runs.
/// </summary>
internal static class AccessFile
{
    public const string Name = DataFolderNames.Access;

    private const string MigrationPrefix = "access-migrations/";

    /// <summary>
    /// Version 0.1.0 knows a newer file only by its <c>user_version</c>. Raise it, here and in the script, with any
    /// migration that 0.1.0 must not read.
    /// </summary>
    private const int UserVersion = 1;

    public static SqliteConnection Open(string folder)
    {
        var path = Path.Combine(folder, Name);
        CreateIfMissing(folder, path);
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = path,
            Pooling = false,
            ForeignKeys = true,
        };
        var connection = new SqliteConnection(settings.ToString());
        try
        {
            connection.Open();
            Migrate(connection, path);
            return connection;
        }
        catch (Exception error)
        {
            connection.Dispose();
            if (error is SqliteException)
                throw CannotOpen(path, error);
            throw;
        }
    }

    private static void Migrate(SqliteConnection connection, string path)
    {
        var userVersion = connection.ExecuteScalar<int>("PRAGMA user_version");
        if (userVersion > UserVersion || !SchemaMigrations.TryApply(connection, MigrationPrefix))
        {
            throw new InputException(
                $"{path}: a newer BikeDispatch wrote this file. Upgrade, or choose another folder with --data."
            );
        }
    }

    /// <summary>SQLite would make a file that every user can read.</summary>
    private static void CreateIfMissing(string folder, string path)
    {
        var creation = new FileStreamOptions
        {
            Mode = FileMode.OpenOrCreate,
            Access = FileAccess.Write,
            Share = FileShare.ReadWrite,
        };
        if (!OperatingSystem.IsWindows())
            creation.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            Directory.CreateDirectory(folder);
            if (!File.Exists(path))
                new FileStream(path, creation).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw CannotOpen(path, error);
        }
    }

    private static InputException CannotOpen(string path, Exception error) =>
        new($"{path}: {error.Message} Run as the user who owns --data, or restore this file.", error);
}
