using System.IO.Compression;
using System.Text.Json;
using BikeDispatch.Messages;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>Reads a data folder's journal without changing it, whether or not its service runs.</summary>
internal sealed class JournalReader : IDisposable
{
    private readonly SqliteConnection sql;

    private JournalReader(SqliteConnection sql, DateTimeZone zone, ClockSource clock)
    {
        this.sql = sql;
        Zone = zone;
        Clock = clock;
    }

    public DateTimeZone Zone { get; }

    public ClockSource Clock { get; }

    /// <param name="option">The option that named the folder.</param>
    public static JournalReader Open(string option, string folder)
    {
        if (!File.Exists(Path.Combine(folder, Database.FileName)))
        {
            throw new InputException(
                $"{option}: {folder} has no {Database.FileName}. Name the folder that `serve` was given as --data."
            );
        }

        SqliteConnection? sql = null;
        try
        {
            sql = Database.OpenReader(folder);
            var (clock, city) = sql.QueryFirst<(string, byte[])>(
                "SELECT clock, city FROM settings ORDER BY id DESC LIMIT 1"
            );
            return new JournalReader(sql, ZoneOf(city), WireName<ClockSource>.Values[clock]);
        }
        catch (Exception error)
            when (error is SqliteException or InvalidOperationException or InvalidDataException or JsonException)
        {
            sql?.Dispose();
            throw new InputException(
                $"{option}: the journal in {folder} cannot be read. {error.Message} Try a backup of it.",
                error
            );
        }
    }

    /// <summary>The messages that took effect, in the order in which they did.</summary>
    public IEnumerable<(Message Message, Instant ReceivedAt)> Applied(CancellationToken cancellation)
    {
        const string Query =
            "SELECT topic, payload, received_at FROM journal WHERE status = 'applied' ORDER BY position";
        foreach (var (topic, payload, ticks) in sql.Query<(string, byte[], long)>(Query, buffered: false))
        {
            cancellation.ThrowIfCancellationRequested();
            var delivery = new Delivery(topic, payload, Instant.FromUnixTimeTicks(ticks));
            if (delivery.Read().Message is { } message)
                yield return (message, delivery.ReceivedAt);
        }
    }

    public void Dispose() => sql.Dispose();

    /// <summary>The zone stands near the start of a <see cref="CityArchive"/>, the rest of which may be huge.</summary>
    private static DateTimeZone ZoneOf(byte[] archive)
    {
        using var unpacked = new GZipStream(new MemoryStream(archive), CompressionMode.Decompress);
        var start = new byte[1 << 16];
        var json = new Utf8JsonReader(
            start.AsSpan(0, unpacked.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)),
            false,
            default
        );
        while (json.Read())
        {
            if (
                json.TokenType == JsonTokenType.PropertyName
                && json.ValueTextEquals("timeZone")
                && json.Read()
                && DateTimeZoneProviders.Tzdb.GetZoneOrNull(json.GetString()!) is { } zone
            )
            {
                return zone;
            }
        }
        throw new InvalidDataException("It names no known time zone.");
    }
}
