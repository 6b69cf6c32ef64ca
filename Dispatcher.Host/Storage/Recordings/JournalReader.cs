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
            return new JournalReader(sql, CityArchive.ZoneOf(city), WireName<ClockSource>.Values[clock]);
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
    public IEnumerable<AppliedMessage> Applied(CancellationToken cancellation)
    {
        foreach (var applied in AppliedMessages.After(sql, position: 0))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return applied;
        }
    }

    public void Dispose() => sql.Dispose();
}
