using System.Diagnostics.Metrics;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Hosting;

/// <summary>
/// Counts what the writer commits. The gauges are read from the latest snapshot at each scrape, so they cost the writer nothing.
/// </summary>
internal sealed class Metrics : INotificationHandler<Committed>
{
    public const string MeterName = "BikeDispatch";

    private readonly Counter<long> messages;
    private readonly Counter<long> plans;
    private readonly Histogram<double> batchSeconds;

    public Metrics(Meter meter, DurableDispatcher dispatcher, Views views, Health health, IServiceProvider parts)
    {
        messages = meter.CreateCounter<long>("bikedispatch.messages", description: "Messages acked, by status.");
        plans = meter.CreateCounter<long>("bikedispatch.plans", description: "Plan versions issued.");
        batchSeconds = meter.CreateHistogram(
            "bikedispatch.batch.duration",
            "s",
            "Time to apply a batch and commit it to the journal.",
            null,
            new InstrumentAdvice<double>
            {
                HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5],
            }
        );

        Gauge("ready", "1 while the service is ready.", _ =>
            health.Problems(parts.GetRequiredService<BusConnection>()).Count == 0 ? 1 : 0
        );
        Gauge("stations.empty", "Stations in service with no bike.", now =>
            InService(now, now.Bikes).Count(count => count == 0)
        );
        Gauge("stations.full", "Stations in service with no free stand.", now =>
            InService(now, now.FreeStands).Count(count => count == 0)
        );
        Gauge("stations.out_of_service", "Stations that report being out of service.", now => now.OutOfService.Count);
        Gauge("vans.on_duty", "Vans on duty.", now => now.Vans.Count(van => van.State.OnDuty));
        Gauge("alerts", "Alerts that the console shows.", now => views.State(now).Alerts.Count);

        void Gauge(string name, string description, Func<Snapshot, int> read) =>
            meter.CreateObservableGauge(
                $"bikedispatch.{name}",
                () => read(dispatcher.Latest),
                description: description
            );
    }

    public Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        foreach (var (status, count) in notification.Acks.CountBy(ack => ack.Status))
            messages.Add(count, KeyValuePair.Create("status", (object?)WireName<AckStatus>.Of(status)));
        plans.Add(notification.Acks.Sum(ack => ack.Status == AckStatus.Applied ? ack.Plans.Count : 0));
        batchSeconds.Record(notification.Took.TotalSeconds);
        return Task.CompletedTask;
    }

    private static IEnumerable<int> InService(Snapshot snapshot, IReadOnlyList<int> counts) =>
        Enumerable.Range(0, counts.Count).Except(snapshot.OutOfService).Select(station => counts[station]);
}
