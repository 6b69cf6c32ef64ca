using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using MediatR;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace BikeDispatch.Host.Runtime.Upkeep;

/// <summary>
/// Looks for damage in the journal: at the start, every few hours, and when a write fails. The writer only wakes it.
/// </summary>
internal sealed class JournalCheck(
    Database database,
    StorageOptions storage,
    RunningCity city,
    AlertBoard alerts,
    TimeProvider time,
    ILogger<JournalCheck> log
) : BackgroundService, INotificationHandler<BatchCommitted>
{
    public static readonly TimeSpan Every = TimeSpan.FromHours(6);

    private const string RepairedSubject = "repaired";

    private readonly WakeUpSignal committed = new();
    private readonly Lock oneAtATime = new();
    private string? lastDamage;

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        committed.Raise();
        return Task.CompletedTask;
    }

    /// <summary>Reads the whole journal, and raises or clears the alert.</summary>
    public bool IsSound(CancellationToken cancellation)
    {
        lock (oneAtATime)
        {
            var damage = FindDamage(cancellation);
            if (damage is null)
            {
                alerts.Clear(AlertKind.JournalDamaged);
            }
            else if (damage != lastDamage)
            {
                var text =
                    $"The journal is damaged: {damage} No backup is made or deleted meanwhile. "
                    + $"Check the disk, and stop the service. {JournalFile.HowToRestore(storage.DataFolder)}";
                log.Warn(text);
                alerts.Raise(AlertKind.JournalDamaged, text);
            }
            lastDamage = damage;
            return damage is null;
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            var began = time.GetTimestamp();
            var failingSince = city.Latest.Failures.JournalSince;
            ReportRepairs();
            IsSound(stoppingToken);
            while (time.GetElapsedTime(began) < Every && city.Latest.Failures.JournalSince == failingSince)
                await committed.WaitAsync(stoppingToken);
        }
    }

    /// <summary>Repaired damage is an alert until the next check, because the disk may be failing.</summary>
    private void ReportRepairs()
    {
        var repairs = string.Join(' ', database.TakeRepairs());
        if (repairs.Length == 0)
        {
            alerts.Clear(AlertKind.JournalDamaged, RepairedSubject);
            return;
        }
        log.Warn(repairs);
        alerts.Raise(AlertKind.JournalDamaged, repairs, RepairedSubject);
    }

    private string? FindDamage(CancellationToken cancellation)
    {
        try
        {
            return Integrity.FindDamage(JournalFile.PathIn(storage.DataFolder), cancellation);
        }
        catch (SqliteException error)
        {
            // A busy file or a full disk says nothing about the pages. Anything else means that they cannot be read.
            return error.SqliteErrorCode is raw.SQLITE_BUSY or raw.SQLITE_FULL ? lastDamage : error.Message;
        }
    }
}
