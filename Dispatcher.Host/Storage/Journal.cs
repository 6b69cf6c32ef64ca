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

internal sealed record IssuedPlan(string Van, long Version, byte[] Json);

/// <summary>The durable record of messages, acks, plans and settings. Only the one writer uses it.</summary>
internal sealed class Journal(Database database)
{
    private const string LastPosition = "(SELECT coalesce(max(position), 0) FROM journal)";

    private readonly SqliteConnection sql = database.Connection;

    /// <summary>Nothing written from here on counts until the transaction is committed, which puts it on the disk.</summary>
    public SqliteTransaction Begin() => sql.BeginTransaction();

    public Ack? AckOf(string messageId) =>
        sql.ExecuteScalar<byte[]>(
            "SELECT ack FROM journal WHERE message_id = @messageId AND status <> 'rejected'", new { messageId }) is { } ack
            ? AckJson.Read(ack)
            : null;

    public void Append(Delivery delivery, Ack ack) => sql.Execute(
        "INSERT INTO journal (received_at, topic, payload, message_id, status, ack) VALUES (@receivedAt, @Topic, @Payload, @Id, @status, @ack)",
        new
        {
            receivedAt = delivery.ReceivedAt.ToUnixTimeTicks(),
            delivery.Topic,
            delivery.Payload,
            ack.Id,
            status = WireName<AckStatus>.Of(ack.Status),
            ack = AckJson.ToBytes(ack),
        });

    public IEnumerable<Delivery> AppliedAfter(long position) => sql
        .Query<(string Topic, byte[] Payload, long ReceivedAt)>(
            "SELECT topic, payload, received_at FROM journal WHERE position > @position AND status = 'applied' ORDER BY position",
            new { position },
            buffered: false)
        .Select(row => new Delivery(row.Topic, row.Payload, Instant.FromUnixTimeTicks(row.ReceivedAt)));

    public void Save(Plan plan, City city) => sql.Execute(
        "REPLACE INTO plans (van, version, plan) VALUES (@Id, @Version, @json)",
        new { city.Vans[plan.Van].Id, plan.Version, json = PlanJson.ToBytes(plan, city) });

    public IEnumerable<IssuedPlan> Plans() =>
        sql.Query<(string Van, long Version, byte[] Json)>("SELECT van, version, plan FROM plans")
            .Select(row => new IssuedPlan(row.Van, row.Version, row.Json));

    public void SaveCheckpoint(SavedState state) =>
        sql.Execute(
            $"REPLACE INTO checkpoint (id, after_position, state) VALUES (1, {LastPosition}, @state)", new { state = state.ToJson() });

    public (long AfterPosition, SavedState? State) Checkpoint()
    {
        var (position, state) = sql.QuerySingleOrDefault<(long, byte[]?)>("SELECT after_position, state FROM checkpoint");
        return (position, state is null ? null : SavedState.FromJson(state));
    }

    public RunSettings? LastSettings() =>
        sql.Query<(string Program, string Policy, string Clock, string CityHash)>(
            "SELECT program, policy, clock, city_hash FROM settings ORDER BY id DESC LIMIT 1")
            .Select(row => new RunSettings(row.Program, row.Policy, WireName<ClockSource>.Values[row.Clock], row.CityHash))
            .FirstOrDefault();

    public void Append(RunSettings settings, CityArchive city, SavedState state, Instant now) => sql.Execute(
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
        });
}
