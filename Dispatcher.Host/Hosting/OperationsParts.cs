using System.Diagnostics.Metrics;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Runtime;
using OpenTelemetry.Metrics;

namespace BikeDispatch.Host.Hosting;

internal static class OperationsParts
{
    private const string Text = "text/plain";

    public static void AddOperations(this WebApplicationBuilder builder, ServiceOptions options)
    {
        // A failure to start is reported by the command, in its own words.
        builder
            .Logging.AddProvider(options.Log)
            .SetMinimumLevel(LogLevel.Debug)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        var meter = new Meter(Metrics.MeterName);
        builder
            .Services.AddSingleton(_ => meter)
            .AddSingleton(options.Health)
            .AddCommitHandler<Metrics>()
            .AddCommitHandler<ActivityLog>();
        builder
            .Services.AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(Metrics.MeterName, "System.Runtime")
                    // Meters are found by name across the process, where another service may be running.
                    .AddView(instrument =>
                        instrument.Meter.Name == Metrics.MeterName && instrument.Meter != meter
                            ? MetricStreamConfiguration.Drop
                            : null
                    )
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            );
    }

    public static void MapOperations(this WebApplication app)
    {
        // So that the gauges exist before the first message.
        app.Services.GetRequiredService<Metrics>();
        app.MapPrometheusScrapingEndpoint("/metrics");

        var health = app.MapGroup("").WithTags(Endpoints.Tag).AllowAnonymous();
        health
            .MapGet("/livez", () => Results.Text("ok"))
            .WithSummary("Whether the process answers")
            .Produces<string>(contentType: Text);
        foreach (var path in (string[])["/healthz", "/readyz"])
        {
            health
                .MapGet(path, (Health state, BusConnection bus) => state.Readiness(bus))
                .WithSummary("Whether the service can do its work")
                .Produces<string>(contentType: Text)
                .Produces<string>(StatusCodes.Status503ServiceUnavailable, Text);
        }
    }
}
