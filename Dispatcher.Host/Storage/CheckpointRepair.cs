using Dapper;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Storage;

/// <summary>A checkpoint on a damaged page can be neither read nor replaced, so its table is made anew.</summary>
internal static class CheckpointRepair
{
    public static void RunIfNeeded(SqliteConnection sql)
    {
        if (!IsDamaged(sql))
            return;

        using (var transaction = sql.BeginTransaction())
        {
            // DROP TABLE would have to read the damaged page.
            var definition = sql.ExecuteScalar<string>("SELECT sql FROM sqlite_schema WHERE name = 'checkpoint'")!;
            sql.Execute("PRAGMA writable_schema = ON");
            sql.Execute("DELETE FROM sqlite_schema WHERE name = 'checkpoint'");
            sql.Execute("PRAGMA writable_schema = RESET");
            sql.Execute(definition);
            transaction.Commit();
        }

        try
        {
            // The old table's pages now belong to nothing, which would count as damage.
            sql.Execute("VACUUM");
        }
        catch (SqliteException error) when (Integrity.IsDamage(error) || Database.IsDiskFault(error))
        {
            // The service can run without it, and its check of the journal reports what is left.
        }
    }

    private static bool IsDamaged(SqliteConnection sql)
    {
        try
        {
            return sql.ExecuteScalar<string>("PRAGMA quick_check(checkpoint)") != "ok";
        }
        catch (SqliteException error) when (Integrity.IsDamage(error))
        {
            return true;
        }
    }
}
