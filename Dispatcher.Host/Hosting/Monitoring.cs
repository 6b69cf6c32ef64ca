using System.Diagnostics.Metrics;
using BikeDispatch.Host.Adapters.Web;
using OpenTelemetry.Metrics;

namespace BikeDispatch.Host.Hosting;

/// <summary>The routes for those who watch over the service: its health, and its metrics.</summary>
internal static class Monitoring
{
    private const string Text = "text/plain";

    public static void AddMonitoring(this IServiceCollection services)
    {
        var meter = new Meter(Metrics.MeterName);
        services.AddSingleton(_ => meter);
        services.AddSingleton<Readiness>();
        services
            .AddOpenTelemetry()
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(Metrics.MeterName, "System.Runtime");
                metrics.AddView(instrument =>
                    IsAnotherService(instrument.Meter) ? MetricStreamConfiguration.Drop : null
                );
                metrics.AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0);
            });

        // Meters are found by name across the process, where another service may be running.
        bool IsAnotherService(Meter found) => found.Name == Metrics.MeterName && found != meter;
    }

    public static void MapMonitoring(this WebApplication app)
    {
        app.MapPrometheusScrapingEndpoint("/metrics");

        var health = app.MapGroup("").WithTags(Endpoints.Tag).AllowAnonymous();
        health
            .MapGet("/livez", () => Results.Text("ok"))
            .WithSummary("Whether the process answers")
            .Produces<string>(contentType: Text);
        foreach (var path in (string[])["/healthz", "/readyz"])
        {
            health
                .MapGet(path, AnswerReadiness)
                .WithSummary("Whether the service can do its work")
                .Produces<string>(contentType: Text)
                .Produces<string>(StatusCodes.Status503ServiceUnavailable, Text);
        }
    }

    private static IResult AnswerReadiness(Readiness readiness)
    {
        var problems = readiness.Problems().ToList();
        if (problems.Count == 0)
            return Results.Text("ok");
        return Results.Text(string.Join('\n', problems), statusCode: StatusCodes.Status503ServiceUnavailable);
    }
}
