using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>
/// Watches the alerts, and sends their beginnings and ends. Each channel has a loop of its own, and none waits for the
/// writer, so neither a dead channel nor a dead journal holds anything up.
/// </summary>
internal sealed partial class Notifier(
    NotificationOptions options,
    AlertBoard board,
    RunningCity city,
    StorageOptions storage,
    TimeProvider time,
    ILogger<Notifier> log
) : BackgroundService
{
    private const int FailuresBeforeAlert = 3;

    /// <summary>At a stop, a message under way may finish. Otherwise the next start would send it again.</summary>
    private static readonly TimeSpan FinishWithin = TimeSpan.FromSeconds(2);

    private TimeSpan LookEvery => TimeSpan.FromSeconds(Math.Clamp(options.Delay.TotalSeconds / 10, 0.05, 1));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var abandon = new CancellationTokenSource();
        using var onStop = stoppingToken.Register(() => abandon.CancelAfter(FinishWithin));
        var loops = options.Channels.Select(channel => Task.Run(() => RunAsync(channel, stoppingToken, abandon.Token)));
        await Task.WhenAll(loops);
    }

    private async Task RunAsync(INotificationChannel channel, CancellationToken stopping, CancellationToken abandon)
    {
        var file = new OutboxFile(storage.DataFolder, channel.Name, log);
        var outbox = new Outbox(file.Read(), options, time);
        while (!stopping.IsCancellationRequested)
        {
            Look();
            if (outbox.Due(city.Latest.City.Name, InCity(time.GetMoment())) is not { } notification)
            {
                await Task.WhenAny(Task.Delay(LookEvery, stopping));
                continue;
            }

            // Saved first, so that after a crash the same message goes again under the same id.
            file.Save(outbox.State);
            var attempt = channel.TrySendAsync(notification, abandon);
            while (await Task.WhenAny(attempt, Task.Delay(LookEvery, CancellationToken.None)) != attempt)
                Look();
            if (await attempt is not { } failure)
                OnSent(channel, outbox, notification);
            else if (!stopping.IsCancellationRequested)
                OnFailed(channel, outbox, failure);
            file.Save(outbox.State);
        }

        void Look()
        {
            var now = InCity(time.GetMoment());
            var alerts = board.Current().Where(alert => IsFor(channel, alert));
            outbox.Observe(alerts.Select(alert => NoticeOf(alert, now)), now);
            file.Save(outbox.State);
        }
    }

    /// <summary>A channel's own failure is told on the other channels.</summary>
    private bool IsFor(INotificationChannel channel, Alert alert) =>
        options.Kinds.Contains(alert.Kind)
        && !(alert.Kind == AlertKind.NotificationFailed && alert.Subject == channel.Name);

    private Notice NoticeOf(Alert alert, DateTimeOffset now) =>
        new(
            NoticeState.Raised,
            alert.Key,
            WireName<AlertKind>.Of(alert.Kind),
            alert.Subject,
            alert.Text,
            InCity(alert.Since),
            now
        );

    private DateTimeOffset InCity(Moment moment) =>
        moment.ToInstant().InZone(city.Latest.City.Calendar.Zone).ToDateTimeOffset();

    private void OnSent(INotificationChannel channel, Outbox outbox, Notification notification)
    {
        outbox.OnSent();
        board.Clear(AlertKind.NotificationFailed, channel.Name);
        Sent(channel.Name, notification.Notices.Count, notification.Id);
    }

    private void OnFailed(INotificationChannel channel, Outbox outbox, SendFailure failure)
    {
        outbox.OnFailed(failure);
        var text = $"Alerts cannot be sent by {channel.Name}. They are kept and tried again. {failure.Reason}";
        if (outbox.Failures == 1)
            log.Warn(text);
        if (outbox.Failures >= FailuresBeforeAlert)
            board.Raise(AlertKind.NotificationFailed, text, channel.Name);
    }

    [LoggerMessage(LogLevel.Information, "Notified by {Channel}: {Count} raised or ended (message {MessageId})")]
    private partial void Sent(string channel, int count, string messageId);
}
