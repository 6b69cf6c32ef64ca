using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>The last plan that a van was given. The JSON is empty at version 0, or if the van was removed.</summary>
internal sealed record IssuedPlan(string Van, long Version, byte[] Json);

/// <summary>The durable record of messages, acks, plans and settings. Only the one writer changes it.</summary>
internal sealed class Journal(SqliteConnection sql)
{
    public const int RejectedKept = 10_000;

    /// <summary>Of a rejected message's topic and payload, enough to see what was wrong.</summary>
    public const int RejectedLength = 1_024;

    public const string LastPosition = "coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'journal'), 0)";

    public Journal(Database database)
        : this(database.Connection) { }

    public static bool IsIn(SqliteConnection sql) =>
        sql.ExecuteScalar<int>("SELECT count(*) FROM sqlite_schema WHERE name IN ('journal', 'checkpoint')") == 2;

    /// <summary>Nothing written from here on counts until the commit, which puts it on the disk.</summary>
    public SqliteTransaction Begin() => sql.BeginTransaction();

    /// <returns>Null if no message with this id is in the journal, or only rejected ones.</returns>
    public Ack? AckOf(string messageId)
    {
        var ack = sql.ExecuteScalar<byte[]>(
            "SELECT ack FROM journal WHERE message_id = @messageId AND status <> 'rejected'",
            new { messageId }
        );
        return ack is null ? null : AckJson.Read(ack);
    }

    /// <param name="fallback">Why the policy did not plan this message, if it did not.</param>
    public void AppendMessage(Delivery delivery, Ack ack, AskedStop? asked = null, string? fallback = null)
    {
        var kept = ack.Status == AckStatus.Rejected ? RejectedLength : int.MaxValue;
        sql.Execute(
            """
            INSERT INTO journal
                (received_at, topic, payload, message_id, status, ack, fallback, asked_place, asked_broken)
            VALUES (@receivedAt, @topic, @payload, @Id, @status, @ack, @fallback, @Place, @Broken)
            """,
            new
            {
                receivedAt = delivery.ReceivedAt.ToUnixTimeTicks(),
                topic = delivery.Topic.Length > kept ? delivery.Topic[..kept] : delivery.Topic,
                payload = delivery.Payload.Length > kept ? delivery.Payload[..kept] : delivery.Payload,
                ack.Id,
                status = WireName<AckStatus>.Of(ack.Status),
                ack = AckJson.ToBytes(ack),
                fallback,
                asked?.Place,
                asked?.Broken,
            }
        );
    }

    /// <summary>So that a broken sender cannot fill the disk.</summary>
    public void DropOldRejections() =>
        sql.Execute(
            """
            DELETE FROM journal WHERE position IN (
                SELECT position FROM journal WHERE status = 'rejected'
                ORDER BY position DESC LIMIT -1 OFFSET @RejectedKept)
            """,
            new { RejectedKept }
        );

    public IEnumerable<AppliedMessage> AppliedAfter(long position) => AppliedMessages.After(sql, position);

    public void SavePlan(Plan plan, City city) =>
        sql.Execute(
            "REPLACE INTO plans (van, version, plan) VALUES (@van, @Version, @json)",
            new
            {
                van = city.IdOf(plan.Van),
                plan.Version,
                json = plan.Version == 0 ? [] : PlanJson.ToBytes(plan, city),
            }
        );

    /// <summary>Their versions are kept, because a van's versions must only rise.</summary>
    public void ForgetRoutesOf(IEnumerable<string> vans) =>
        sql.Execute("UPDATE plans SET plan = x'' WHERE van = @van", vans.Select(van => new { van }));

    /// <summary>One for each van that the city has, or ever had.</summary>
    public IEnumerable<IssuedPlan> Plans() =>
        sql.Query<(string Van, long Version, byte[] Json)>("SELECT van, version, plan FROM plans")
            .Select(row => new IssuedPlan(row.Van, row.Version, row.Json));

    /// <summary>
    /// The version that a van starts from if the journal has no plan for it. It is 0 until a restore, after which the
    /// van may have had plans that were lost. It is kept in the file's header, which needs no migration.
    /// </summary>
    public long FirstPlanVersion() => sql.ExecuteScalar<long>("PRAGMA user_version");

    public void SaveFirstPlanVersion(long version) => sql.Execute($"PRAGMA user_version = {version}");

    public void SaveCheckpoint(SavedState state) =>
        sql.Execute(
            $"REPLACE INTO checkpoint (id, after_position, state) VALUES (1, {LastPosition}, @state)",
            new { state = state.ToJson() }
        );

    public (long AfterPosition, SavedState? State) Checkpoint()
    {
        var (position, state) = sql.QuerySingleOrDefault<(long, byte[]?)>(
            "SELECT after_position, state FROM checkpoint"
        );
        return (position, state is null ? null : SavedState.FromJson(state));
    }

    /// <summary>
    /// The milestones and the states at changes of settings, newest first. Those whose later messages have been deleted
    /// are left out.
    /// </summary>
    public IEnumerable<(long AfterPosition, byte[] Json)> EarlierStates() =>
        sql.Query<(long, byte[])>(
            """
            SELECT after_position, state FROM (
                SELECT after_position, saved_at AS at, state FROM milestones
                UNION ALL
                SELECT after_position, changed_at, state FROM settings
                WHERE after_position >= coalesce((SELECT min(after_position) FROM milestones), 0)
                    OR after_position + 1 >= (SELECT min(position) FROM journal))
            ORDER BY after_position DESC, at DESC
            """,
            buffered: false
        );

    /// <summary>The <see cref="CityArchive"/> of the city that ran last. Null in a new journal.</summary>
    public byte[]? LastCity() => sql.ExecuteScalar<byte[]>("SELECT city FROM settings ORDER BY id DESC LIMIT 1");

    public RunSettings? LastSettings()
    {
        var rows = sql.Query<(string Program, string Policy, string Clock, string CityHash)>(
            "SELECT program, policy, clock, city_hash FROM settings ORDER BY id DESC LIMIT 1"
        );
        return rows.Select(row => new RunSettings(
                row.Program,
                row.Policy,
                WireName<ClockSource>.Values[row.Clock],
                row.CityHash
            ))
            .FirstOrDefault();
    }

    /// <param name="state">What the messages after this start from.</param>
    public void AppendSettings(RunSettings settings, CityArchive city, SavedState state, Instant now) =>
        sql.Execute(
            $"""
            INSERT INTO settings (after_position, changed_at, program, policy, clock, city_hash, city, state)
            VALUES ({LastPosition}, @now, @Program, @Policy, @clock, @CityHash, @city, @state)
            """,
            new
            {
                now = now.ToUnixTimeTicks(),
                settings.Program,
                settings.Policy,
                clock = WireName<ClockSource>.Of(settings.Clock),
                settings.CityHash,
                city = city.Pack(),
                state = state.ToJson(),
            }
        );
}
