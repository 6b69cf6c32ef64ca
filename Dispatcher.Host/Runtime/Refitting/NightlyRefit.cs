using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using MediatR;
using NodaTime;

namespace BikeDispatch.Host.Runtime.Refitting;

/// <summary>
/// Runs a refit each night by the dispatcher's own time, or at the start if the last night was missed. The writer only
/// wakes it. Whatever goes wrong in a refit, dispatch goes on with the model that it has.
/// </summary>
internal sealed partial class NightlyRefit(
    JournalRefit refit,
    RefitReportFile file,
    RunningCity city,
    IPublisher publisher,
    IHostApplicationLifetime lifetime,
    ILogger<NightlyRefit> log
) : BackgroundService, INotificationHandler<BatchCommitted>
{
    private const int Hour = 3;

    private readonly WakeUpSignal committed = new();
    private volatile RefitReport? last = file.Read();
    private volatile bool isReplay;

    /// <summary>Null until the first refit.</summary>
    public RefitReport? Last => last;

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        // Only a replay sends a reset. Its riders are simulated, and its model must stay the same throughout.
        if (notification.Applied.Any(message => message is Reset))
            isReplay = true;
        committed.Raise();
        return Task.CompletedTask;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // The writer runs before the web server does. A start that then fails must change no model.
        var started = new WakeUpSignal();
        await using var registration = lifetime.ApplicationStarted.Register(started.Raise);
        await started.WaitAsync(stoppingToken);

        // A restart may have fixed what failed.
        LocalDate? doneOn = last is { Outcome: not RefitOutcome.Failed }
            ? NightOf(Moment.Of(Instant.FromDateTimeOffset(last.At)))
            : null;
        while (true)
        {
            await committed.WaitAsync(stoppingToken);
            if (isReplay || city.Latest.Now is not { } now || NightOf(now) == doneOn)
                continue;
            doneOn = NightOf(now);
            var (outcome, text) = await TryRefitAsync(doneOn.Value, stoppingToken);
            var at = now.ToInstant().InZone(city.Latest.City.Calendar.Zone).ToDateTimeOffset();
            var report = new RefitReport(at, outcome, text);
            Record(report);
            await publisher.Publish(report, stoppingToken);
        }
    }

    /// <summary>The date of the last refit that was due by this time.</summary>
    private LocalDate NightOf(Moment at) => city.Latest.City.Calendar.LocalTimeOf(at).PlusHours(-Hour).Date;

    private async Task<(RefitOutcome, string)> TryRefitAsync(LocalDate today, CancellationToken stopping)
    {
        try
        {
            return await refit.RunAsync(today, stopping);
        }
        catch (Exception error) when (!stopping.IsCancellationRequested)
        {
            if (error is not (InputException or IOException or UnauthorizedAccessException))
                log.Warn($"The refit failed. {error}");
            return (RefitOutcome.Failed, $"The refit failed, so the demand stays as it is. {error.Message}");
        }
    }

    private void Record(RefitReport report)
    {
        Refitted(report.Outcome == RefitOutcome.Failed ? LogLevel.Warning : LogLevel.Information, report.Text);
        try
        {
            file.Write(report);
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"The refit's report is not saved. {error.Message}");
        }
        last = report;
    }

    [LoggerMessage("Nightly refit: {Text}")]
    private partial void Refitted(LogLevel level, string text);
}
