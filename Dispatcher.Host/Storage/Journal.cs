using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>A message as it came in.</summary>
/// <param name="Topic">Without the prefix, which may change from one run to the next.</param>
internal sealed record Delivery(string Topic, byte[] Payload, Instant ReceivedAt)
{
    private static readonly Topics Unprefixed = new("");

    public static Delivery Of(Message message, DateTimeZone zone) =>
        new(Unprefixed.Of(message), MessageJson.ToBytes(message, zone), message.At);

    public Reading Read() => MessageJson.Read(Unprefixed.Parse(Topic), Payload);
}

/// <summary>The first stop of a van's plan when its event came in.</summary>
internal sealed record AskedStop(string Place, int Broken);

internal sealed record IssuedPlan(string Van, long Version, byte[] Json);

/// <summary>The durable record of messages, acks, plans and settings. Only the one writer uses it.</summary>
internal sealed class Journal(Database database)
{
    public const int RejectedKept = 10_000;

    /// <summary>Of a rejected message's topic and payload, enough to see what was wrong.</summary>
    public const int RejectedLength = 1_024;

    private const string LastPosition = "coalesce((SELECT seq FROM sqlite_sequence WHERE name = 'journal'), 0)";

    private readonly SqliteConnection sql = database.Connection;

    /// <summary>Nothing written from here on counts until the transaction is committed, which puts it on the disk.</summary>
    public SqliteTransaction Begin() => sql.BeginTransaction();

    public Ack? AckOf(string messageId) =>
        sql.ExecuteScalar<byte[]>(
            "SELECT ack FROM journal WHERE message_id = @messageId AND status <> 'rejected'",
            new { messageId }
        )
            is { } ack
            ? AckJson.Read(ack)
            : null;

    /// <param name="fallback">Why the policy did not plan this message, if it did not.</param>
    public void Append(Delivery delivery, Ack ack, AskedStop? asked = null, string? fallback = null)
    {
        var kept = ack.Status == AckStatus.Rejected ? RejectedLength : int.MaxValue;
        sql.Execute(
            """
            INSERT INTO journal (received_at, topic, payload, message_id, status, ack, fallback, asked_place, asked_broken)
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
                SELECT position FROM journal WHERE status = 'rejected' ORDER BY position DESC LIMIT -1 OFFSET @RejectedKept)
            """,
            new { RejectedKept }
        );

    public IEnumerable<(Delivery Delivery, AskedStop? Asked)> AppliedAfter(long position) =>
        sql.Query<(string Topic, byte[] Payload, long ReceivedAt, string? Place, int? Broken)>(
                """
                SELECT topic, payload, received_at, asked_place, asked_broken FROM journal
                WHERE position > @position AND status = 'applied' ORDER BY position
                """,
                new { position },
                buffered: false
            )
            .Select(row =>
                (
                    new Delivery(row.Topic, row.Payload, Instant.FromUnixTimeTicks(row.ReceivedAt)),
                    row.Place is null ? null : new AskedStop(row.Place, row.Broken ?? 0)
                )
            );

    public void Save(Plan plan, City city) =>
        sql.Execute(
            "REPLACE INTO plans (van, version, plan) VALUES (@Id, @Version, @json)",
            new
            {
                city.Vans[plan.Van].Id,
                plan.Version,
                json = PlanJson.ToBytes(plan, city),
            }
        );

    public IEnumerable<IssuedPlan> Plans() =>
        sql.Query<(string Van, long Version, byte[] Json)>("SELECT van, version, plan FROM plans")
            .Select(row => new IssuedPlan(row.Van, row.Version, row.Json));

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

    public RunSettings? LastSettings() =>
        sql.Query<(string Program, string Policy, string Clock, string CityHash)>(
                "SELECT program, policy, clock, city_hash FROM settings ORDER BY id DESC LIMIT 1"
            )
            .Select(row => new RunSettings(
                row.Program,
                row.Policy,
                WireName<ClockSource>.Values[row.Clock],
                row.CityHash
            ))
            .FirstOrDefault();

    public void Append(RunSettings settings, CityArchive city, SavedState state, Instant now) =>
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
                city = city.Gzipped(),
                state = state.ToJson(),
            }
        );
}
