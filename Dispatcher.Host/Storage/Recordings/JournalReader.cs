using System.Text.Json;
using BikeDispatch.Messages;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>Reads a data folder's journal without changing it, whether or not its service runs.</summary>
internal sealed class JournalReader : IDisposable
{
    private readonly SqliteConnection connection;

    private JournalReader(SqliteConnection connection, DateTimeZone zone, ClockSource clock)
    {
        this.connection = connection;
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

        SqliteConnection? connection = null;
        try
        {
            connection = Database.OpenReader(folder);
            var (clockName, cityArchive) = connection.QueryFirst<(string, byte[])>(
                "SELECT clock, city FROM settings ORDER BY id DESC LIMIT 1"
            );
            var zone = CityArchive.ZoneOf(cityArchive);
            return new JournalReader(connection, zone, WireName<ClockSource>.Values[clockName]);
        }
        catch (Exception error)
            when (error is SqliteException or InvalidOperationException or InvalidDataException or JsonException)
        {
            connection?.Dispose();
            throw Unreadable(option, folder, error);
        }
    }

    public static InputException Unreadable(string option, string folder, Exception error) =>
        new($"{option}: the journal in {folder} cannot be read. {error.Message} Try a backup of it.", error);

    /// <summary>Reads the journal as it is now, whatever a running service commits meanwhile.</summary>
    public T AtOneMoment<T>(Func<Journal, T> read)
    {
        using var transaction = connection.BeginTransaction(deferred: true);
        return read(new Journal(connection));
    }

    /// <summary>The messages that took effect, in the order in which they did.</summary>
    /// <param name="since">If given, begins with the first that was received from then on.</param>
    public IEnumerable<AppliedMessage> Applied(CancellationToken cancellation, Instant? since = null)
    {
        foreach (var applied in AppliedMessages.After(connection, since is null ? 0 : PositionBefore(since.Value)))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return applied;
        }
    }

    public void Dispose() => connection.Dispose();

    /// <summary>Searches back from the end, so that a long journal is not read whole.</summary>
    private long PositionBefore(Instant instant) =>
        connection.ExecuteScalar<long?>(
            "SELECT position FROM journal WHERE received_at < @ticks ORDER BY position DESC LIMIT 1",
            new { ticks = instant.ToUnixTimeTicks() }
        ) ?? 0;
}
