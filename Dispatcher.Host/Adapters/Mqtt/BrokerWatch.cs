using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.Alerts;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>Raises an alert while the broker is out of reach or denies the service, and tries until it ends.</summary>
internal sealed class BrokerWatch(BusConnection bus, AlertBoard alerts, TimeProvider time, ILogger<BrokerWatch> log)
    : BackgroundService
{
    /// <summary>Longer than a broker takes to restart.</summary>
    private static readonly TimeSpan DownAfter = TimeSpan.FromMinutes(1);

    private static readonly TimeSpan AskForCardEvery = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(250);

    private long reachedAt = time.GetTimestamp();
    private long askedAt = time.GetTimestamp();
    private bool isDenied;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(LookEvery);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (bus.IsSubscribed || bus.Refusal is not null)
            {
                reachedAt = time.GetTimestamp();
                alerts.Clear(AlertKind.BrokerDown);
            }
            else if (time.GetElapsedTime(reachedAt) >= DownAfter)
            {
                var advice = bus.Misconfiguration ?? "Check that it runs.";
                alerts.Raise(AlertKind.BrokerDown, $"The broker is out of reach, so no count or tap arrives. {advice}");
            }

            if (bus.Refusal is { } refusal)
            {
                isDenied = true;
                alerts.Raise(AlertKind.BrokerDenied, refusal);
            }
            else if (bus.IsSubscribed)
            {
                await ProbeAsync(stoppingToken);
                await JudgeRoundTripsAsync(stoppingToken);
            }
        }
    }

    private async Task ProbeAsync(CancellationToken stopping)
    {
        foreach (var (topic, payload, retain) in bus.RoundTrips?.TakeRetries() ?? [])
            await bus.TryPublishAsync([(topic, payload)], retain, stopping);
        if (time.GetElapsedTime(askedAt) < AskForCardEvery)
            return;
        askedAt = time.GetTimestamp();
        await bus.AskForCardAsync(stopping);
    }

    private async Task JudgeRoundTripsAsync(CancellationToken stopping)
    {
        if (bus.RoundTrips?.DeniedTopic is { } topic)
        {
            var text =
                $"The broker drops the service's messages on {topic}, so counts, taps or routes are lost. "
                + "In its ACL, let the service's user read and write every topic under the prefix.";
            if (!isDenied)
                log.Warn(text);
            isDenied = true;
            alerts.Raise(AlertKind.BrokerDenied, text);
        }
        // The broker may have dropped plans meanwhile, so all are published again.
        else if (isDenied && bus.RoundTrips?.HasHeardItself != false && await bus.OnConnected(stopping))
        {
            isDenied = false;
            alerts.Clear(AlertKind.BrokerDenied);
            log.Warn("The broker passes the service's messages on again.");
        }
    }
}
