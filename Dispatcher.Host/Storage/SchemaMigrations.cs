using Dapper;
using DbUp;
using DbUp.Engine;
using DbUp.Sqlite.Helpers;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage;

/// <summary>Brings a SQLite file up to date with embedded SQL scripts. Several processes may do so at once.</summary>
internal static class SchemaMigrations
{
    /// <param name="connection">Open, and in no transaction.</param>
    /// <param name="scriptPrefix">How the names of this file's scripts start, among the embedded resources.</param>
    /// <returns>False, with nothing changed, if a newer build wrote the file.</returns>
    public static bool TryApply(SqliteConnection connection, string scriptPrefix)
    {
        using var shared = new SharedConnection(connection);
        var migrator = MigratorOf(shared, scriptPrefix);
        if (migrator.GetExecutedButNotDiscoveredScripts().Count > 0)
            return false;
        if (migrator.IsUpgradeRequired())
            UpgradeInOneTransaction(connection, migrator);
        return true;
    }

    public static bool IsFromNewerBuild(SqliteConnection connection, string scriptPrefix)
    {
        using var shared = new SharedConnection(connection);
        return MigratorOf(shared, scriptPrefix).GetExecutedButNotDiscoveredScripts().Count > 0;
    }

    private static UpgradeEngine MigratorOf(SharedConnection shared, string scriptPrefix) =>
        DeployChanges
            .To.SqliteDatabase(shared)
            .WithScriptsEmbeddedInAssembly(typeof(SchemaMigrations).Assembly, name =>
                name.StartsWith(scriptPrefix, StringComparison.Ordinal)
            )
            .WithoutTransaction()
            .LogToNowhere()
            .Build();

    /// <summary>
    /// DbUp's own transaction starts after it has chosen the scripts, so two processes could both run one.
    /// This one takes the write lock first.
    /// </summary>
    private static void UpgradeInOneTransaction(SqliteConnection connection, UpgradeEngine migrator)
    {
        connection.Execute("BEGIN IMMEDIATE");
        var result = migrator.PerformUpgrade();
        if (!result.Successful)
        {
            // Closing rolls back, whether or not SQLite has done so already.
            connection.Close();
            throw new IOException(
                $"{connection.DataSource}: the database could not be brought up to date. {result.Error.Message}",
                result.Error
            );
        }

        connection.Execute("COMMIT");
    }
}
