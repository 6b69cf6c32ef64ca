using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using MediatR;
using NodaTime;

namespace BikeDispatch.Host.Runtime.Upkeep;

/// <summary>
/// Writes a backup each night by the dispatcher's own time, or after the start if the last night has none. The writer
/// only wakes it. Whatever goes wrong, dispatch goes on.
/// </summary>
internal sealed partial class NightlyBackup(
    BackupRotation rotation,
    JournalCheck journal,
    Database database,
    RunningCity city,
    AlertBoard alerts,
    ILogger<NightlyBackup> log
) : BackgroundService, INotificationHandler<BatchCommitted>
{
    /// <summary>An hour after the refit, so that the backup holds its model.</summary>
    private const int Hour = 4;

    private const int RetrySeconds = 3_600;

    private readonly WakeUpSignal committed = new();
    private volatile bool isReplay;
    private volatile Snapshot? first;

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        // Only a replay sends a reset. Its simulated days must not push the real ones' backups out.
        if (notification.Applied.Any(message => message is Reset))
            isReplay = true;
        if (first is null && notification.After.Now is not null)
            first = notification.After;
        committed.Raise();
        return Task.CompletedTask;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        LocalDate? doneOn = null;
        Moment? failedAt = null;
        while (true)
        {
            await committed.WaitAsync(stoppingToken);
            var latest = city.Latest;
            if (isReplay || first is null || latest.Now is not { } now)
                continue;
            var night = NightOf(latest);
            // A journal that this start made had nothing to save last night.
            if (database.IsNew)
                doneOn ??= NightOf(first);
            if (night == doneOn || (failedAt is { } failed && Math.Abs(now - failed) < RetrySeconds))
                continue;

            var failure = rotation.Has(night) ? null : TryWrite(night, stoppingToken);
            failedAt = failure is null ? null : now;
            if (failure is null)
                doneOn = night;
            Report(failure);
        }
    }

    /// <summary>The date of the last backup that was due by a snapshot's time.</summary>
    private static LocalDate NightOf(Snapshot snapshot) =>
        snapshot.City.Calendar.LocalTimeOf(snapshot.Now!.Value).PlusHours(-Hour).Date;

    /// <returns>Why no backup was written, or null.</returns>
    private string? TryWrite(LocalDate night, CancellationToken stopping)
    {
        try
        {
            if (!journal.IsSound(stopping))
                return "The journal is damaged. The earlier backups are kept.";
            foreach (var warning in rotation.Write(night, stopping).Warnings)
                log.Warn(warning);
            var path = rotation.PathOf(night);
            Written(path);
            return null;
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            if (error is not (InputException or IOException or UnauthorizedAccessException))
                log.Warn($"The nightly backup failed. {error}");
            return error.Message;
        }
    }

    private void Report(string? failure)
    {
        if (failure is null)
        {
            alerts.Clear(AlertKind.BackupFailed);
            return;
        }
        var text = $"The nightly backup failed, and is tried again each hour. {failure}";
        log.Warn(text);
        alerts.Raise(AlertKind.BackupFailed, text);
    }

    [LoggerMessage(LogLevel.Information, "Nightly backup: wrote {Path}")]
    private partial void Written(string path);
}
