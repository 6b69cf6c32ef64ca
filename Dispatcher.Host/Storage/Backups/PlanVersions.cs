using System.Data;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage.Backups;

/// <summary>Keeps the vans' plan versions rising through a restore, although the newest ones may be lost.</summary>
internal static class PlanVersions
{
    /// <summary>Late enough that the seconds since then fit the 32 bits of a van's device until 2088.</summary>
    private static readonly Instant Epoch = Instant.FromUtc(2020, 1, 1, 0, 0);

    /// <summary>
    /// Every van goes on from the seconds since 2020. No van gets a plan each second, so that is above any version that
    /// a lost journal gave out, even after an earlier restore. A higher version that can still be read counts too.
    /// </summary>
    /// <param name="replacedJournals">Their paths. They may be missing or damaged.</param>
    public static void Raise(SqliteConnection restored, IEnumerable<string> replacedJournals, Instant now)
    {
        var issued = replacedJournals.SelectMany(IssuedIn).Concat(new Journal(restored).Plans()).ToList();
        var seconds = (long)(now - Epoch).TotalSeconds;
        var version = issued.Select(plan => plan.Version).Append(seconds).Max() + 1;

        using var transaction = restored.BeginTransaction();
        restored.Execute(
            "INSERT OR IGNORE INTO plans (van, version, plan) VALUES (@Van, 0, x'')",
            issued.Select(plan => new { plan.Van })
        );
        restored.Execute(
            """
            UPDATE plans SET version = @version, plan = CASE WHEN json_valid(CAST(plan AS TEXT))
                THEN CAST(json_set(CAST(plan AS TEXT), '$.version', @version) AS BLOB) ELSE x'' END
            """,
            new { version }
        );
        new Journal(restored).SaveFirstPlanVersion(version);
        // The settings then differ at the next start, so any release journals the state with the new versions.
        restored.Execute(
            "UPDATE settings SET program = program || ', then restored' WHERE id = (SELECT max(id) FROM settings)"
        );
        transaction.Commit();
    }

    private static List<IssuedPlan> IssuedIn(string path)
    {
        if (!File.Exists(path) || JournalFile.IsEmptied(path) || JournalFile.HasForeignLog(path))
            return [];
        try
        {
            using var sql = Database.OpenFile(path, SqliteOpenMode.ReadOnly);
            // A damaged page can hold any number.
            return [.. new Journal(sql).Plans().Where(plan => plan is { Van: not null, Version: < int.MaxValue })];
        }
        catch (Exception error) when (error is SqliteException or InvalidCastException or DataException)
        {
            return [];
        }
    }
}
