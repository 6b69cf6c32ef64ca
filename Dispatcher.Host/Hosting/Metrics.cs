using System.Diagnostics.Metrics;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Days;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Hosting;

/// <summary>
/// Counts what the writer commits. The gauges are read from the latest snapshot at each scrape, so they cost the writer
/// nothing.
/// </summary>
internal sealed class Metrics : INotificationHandler<BatchCommitted>
{
    public const string MeterName = "BikeDispatch";

    private static readonly double[] BatchBuckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5];

    private readonly Counter<long> messages;
    private readonly Counter<long> plans;
    private readonly Histogram<double> batchSeconds;

    public Metrics(Meter meter, RunningCity city, Readiness readiness, DailyFiguresReader days, AlertBoard alerts)
    {
        messages = meter.CreateCounter<long>("bikedispatch.messages", description: "Messages acked, by status.");
        plans = meter.CreateCounter<long>("bikedispatch.plans", description: "Plan versions issued.");
        batchSeconds = meter.CreateHistogram(
            "bikedispatch.batch.duration",
            unit: "s",
            description: "Time to apply a batch and commit it to the journal.",
            advice: new InstrumentAdvice<double> { HistogramBucketBoundaries = BatchBuckets }
        );

        Gauge("ready", "1 while the service is ready.", _ => readiness.Problems().Any() ? 0 : 1);
        Gauge("stations.empty", "Stations in service with no bike.", now => CountZeros(now, now.Stations.Bikes));
        Gauge("stations.full", "Stations in service with no free stand.", now =>
            CountZeros(now, now.Stations.FreeStands)
        );
        Gauge("stations.out_of_service", "Stations that report being out of service.", now =>
            now.Stations.OutOfService.Count
        );
        Gauge("vans.on_duty", "Vans on duty.", now => now.Vans.Count(van => van.State.Report.OnDuty));
        Gauge("alerts", "Alerts that the console shows.", now => alerts.In(now).Count);
        meter.CreateObservableGauge(
            "bikedispatch.alerts.by_kind",
            () => CountByKind(alerts.Current()),
            description: "Standing alerts of each kind."
        );
        RulesGauge("fines.today", "Fines since the city's midnight.", now =>
            now.Now is { } moment ? days.FinesToday(now.City.Calendar, moment) : 0
        );
        RulesGauge("clusters.fined", "Clusters whose fine is running.", now =>
            OutClusters.FindIn(now).Count(cluster => cluster.FineStartsAt is null)
        );

        // An edit of the city can add the first rule or remove the last, so each scrape asks again.
        void RulesGauge(string name, string description, Func<Snapshot, double> read)
        {
            meter.CreateObservableGauge($"bikedispatch.{name}", () => Measure(city.Latest), description: description);

            IEnumerable<Measurement<double>> Measure(Snapshot now) =>
                now.City.Definition.ServiceRules.Count > 0 ? [new Measurement<double>(read(now))] : [];
        }

        void Gauge(string name, string description, Func<Snapshot, int> read) =>
            meter.CreateObservableGauge($"bikedispatch.{name}", () => read(city.Latest), description: description);
    }

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        foreach (var (status, count) in notification.Acks.CountBy(ack => ack.Status))
            messages.Add(count, KeyValuePair.Create("status", (object?)WireName<AckStatus>.Of(status)));
        plans.Add(notification.Acks.Sum(ack => ack.Status == AckStatus.Applied ? ack.Plans.Count : 0));
        batchSeconds.Record(notification.Took.TotalSeconds);
        return Task.CompletedTask;
    }

    /// <summary>Every kind has a series, so that a monitor sees it fall to zero.</summary>
    private static IEnumerable<Measurement<int>> CountByKind(List<Alert> alerts) =>
        WireName<AlertKind>.Values.Select(kind => new Measurement<int>(
            alerts.Count(alert => alert.Kind == kind.Value),
            KeyValuePair.Create("kind", (object?)kind.Key)
        ));

    /// <summary>The stations in service whose count is 0.</summary>
    private static int CountZeros(Snapshot snapshot, IReadOnlyList<int> counts) =>
        snapshot.City.StationPlaces.Except(snapshot.Stations.OutOfService).Count(station => counts[station.Index] == 0);
}
