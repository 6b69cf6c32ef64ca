using BikeDispatch.Dispatching;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>
/// Saves the state once a day as a milestone, and deletes the messages before the newest milestone that is old enough.
/// So what remains always has a state to be replayed from.
/// </summary>
/// <param name="days">Null keeps every message.</param>
internal sealed class Retention(Database database, int? days)
{
    /// <summary>More than a batch, so that deleting outruns any feed. Few enough that no message waits long.</summary>
    private const int MessagesPerStep = 1_000;

    private static readonly Duration CheckEvery = Duration.FromHours(1);

    private readonly SqliteConnection sql = database.Connection;
    private Instant? checkedAt;
    private long? deleteThrough;

    /// <returns>Whether there is more to delete.</returns>
    public bool Step(Instant now, Dispatcher dispatcher)
    {
        if (checkedAt is not { } last || now < last || now - last >= CheckEvery)
        {
            checkedAt = now;
            using var transaction = sql.BeginTransaction();
            SaveMilestoneIfDue(now, dispatcher);
            var expiredThrough = DeleteExpiredStates(now);
            transaction.Commit();
            deleteThrough = expiredThrough;
        }
        if (deleteThrough is null)
            return false;

        var deleted = sql.Execute(
            """
            DELETE FROM journal WHERE position IN (
                SELECT position FROM journal WHERE position <= @deleteThrough ORDER BY position LIMIT @MessagesPerStep)
            """,
            new { deleteThrough, MessagesPerStep }
        );
        if (deleted < MessagesPerStep)
            deleteThrough = null;
        return deleteThrough is not null;
    }

    private void SaveMilestoneIfDue(Instant now, Dispatcher dispatcher)
    {
        var lastDay = new { from = (now - Duration.FromDays(1)).ToUnixTimeTicks(), to = now.ToUnixTimeTicks() };
        const string Count = "SELECT count(*) FROM milestones WHERE saved_at > @from AND saved_at <= @to";
        if (sql.ExecuteScalar<int>(Count, lastDay) > 0)
            return;

        // A restart must need no message that may be deleted.
        new Journal(database).SaveCheckpoint(dispatcher.Save());
        sql.Execute(
            """
            INSERT INTO milestones (saved_at, after_position, state)
            SELECT @to, after_position, state FROM checkpoint
            """,
            lastDay
        );
    }

    /// <returns>The position of the last message that may be deleted, if any may.</returns>
    private long? DeleteExpiredStates(Instant now)
    {
        if (days is null)
            return null;
        var cutoff = (now - Duration.FromDays(days.Value)).ToUnixTimeTicks();
        var through = sql.ExecuteScalar<long?>(
            "SELECT max(after_position) FROM milestones WHERE saved_at <= @cutoff",
            new { cutoff }
        );
        sql.Execute(
            """
            DELETE FROM milestones WHERE after_position < @through;
            DELETE FROM settings WHERE id < (SELECT max(id) FROM settings WHERE after_position <= @through);
            """,
            new { through }
        );
        return through;
    }
}
