using Dapper;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Storage;

/// <summary>Finds damaged pages in a SQLite file.</summary>
internal static class Integrity
{
    private const int StepsBetweenLooks = 10_000;

    public static bool IsDamage(SqliteException error) =>
        error.SqliteErrorCode is raw.SQLITE_CORRUPT or raw.SQLITE_NOTADB;

    /// <summary>Reads the whole file, and compares each index with its table. A writer does not wait for it.</summary>
    /// <returns>SQLite's words for the first fault. Null if there is none.</returns>
    public static string? FindDamage(string path, CancellationToken cancellation = default)
    {
        try
        {
            using var sql = Database.OpenFile(path, SqliteOpenMode.ReadOnly);
            InterruptOn(sql, cancellation);
            var verdict = sql.ExecuteScalar<string>("PRAGMA integrity_check(1)")!;
            return verdict == "ok" ? null : $"{verdict.Split('\n')[^1]}.";
        }
        catch (SqliteException error)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!IsDamage(error))
                throw;
            return error.Message;
        }
    }

    /// <summary>Makes a long statement fail when the token is cancelled, so that a service can stop at once.</summary>
    public static void InterruptOn(SqliteConnection sql, CancellationToken cancellation) =>
        raw.sqlite3_progress_handler(
            sql.Handle,
            StepsBetweenLooks,
            _ => cancellation.IsCancellationRequested ? 1 : 0,
            v: null
        );
}
