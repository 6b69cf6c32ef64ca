using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime.Alerts;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>
/// Notices edits of the city's folder. It looks every second, because file system events fail on network drives and on
/// swapped links.
/// </summary>
internal sealed class CityFolderWatcher(CitySource source, RunningCity running, AlertBoard alerts, TimeProvider time)
    : BackgroundService
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan TryAgainAfter = TimeSpan.FromMinutes(1);

    private string lastSeen = source.FingerprintRead;
    private long lastReadAt;

    /// <summary>
    /// Takes in an edit at the second look that finds it, so no file is read while it is being saved.
    /// </summary>
    public async Task LookAsync(CancellationToken cancellation)
    {
        var seenBefore = lastSeen;
        lastSeen = source.Fingerprint();
        var isEdited = lastSeen != source.FingerprintRead;
        var isRetryDue = source.ShouldTryAgain && time.GetElapsedTime(lastReadAt) >= TryAgainAfter;
        if (lastSeen != seenBefore || !(isEdited || isRetryDue))
            return;
        lastReadAt = time.GetTimestamp();
        await source.ReadFolderAgainAsync(running, cancellation);
        ShowProblem();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        ShowProblem();
        using var timer = new PeriodicTimer(Period, time);
        while (await timer.WaitForNextTickAsync(stoppingToken))
            await LookAsync(stoppingToken);
    }

    private void ShowProblem()
    {
        if (source.Problem is { } problem)
            alerts.Raise(AlertKind.CityRefused, problem);
        else
            alerts.Clear(AlertKind.CityRefused);
    }
}
