using System.Net.Sockets;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.State;
using MediatR;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Hosting;

/// <summary>The live service as one ASP.NET application. <see cref="ServiceParts"/> lists what is in it.</summary>
internal sealed class LiveService : IAsyncDisposable
{
    /// <summary>How long open requests may take to end, when the service stops.</summary>
    private static readonly TimeSpan StopWithin = TimeSpan.FromSeconds(2);

    private readonly WebApplication app;
    private BackgroundService[] loops = [];

    private LiveService(WebApplication app) => this.app = app;

    public Uri Address => new(app.Urls.Single());
    public IBroker Broker => Part<IBroker>();
    public Snapshot Latest => Part<RunningCity>().Latest;

    /// <summary>Completes when the service first hears the bus, which waits for a broker that is not up yet.</summary>
    public Task Subscribed => Part<BusConnection>().FirstSubscribed;

    public static async Task<LiveService> StartAsync(ServiceSettings settings)
    {
        var log = settings.Log.CreateLogger(typeof(WebServer).FullName!);
        WebServer.RequireLoginIfExposed(settings.Web, settings.Storage.DataFolder, log);
        var service = new LiveService(Build(settings));
        try
        {
            await service.StartPartsAsync(settings.Web);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Returns when it is told to stop. If a part of the service fails first, it throws that error.</summary>
    public async Task RunUntilAsync(CancellationToken stopping)
    {
        var toldToStop = Task.Delay(Timeout.Infinite, stopping);
        var first = await Task.WhenAny([toldToStop, .. loops.Select(loop => loop.ExecuteTask!)]);
        try
        {
            if (first != toldToStop)
                await first;
        }
        catch (SqliteException error)
        {
            throw new IOException(
                $"The journal cannot be written, so the service stopped. Nothing acked is lost. {error.Message}",
                error
            );
        }
    }

    public T Part<T>()
        where T : notnull => app.Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        if (loops.Length > 0)
        {
            using var deadline = new CancellationTokenSource(StopWithin);
            await app.StopAsync(deadline.Token);
            // However long it takes, the writer must be done before its database is closed.
            var running = loops.Select(loop => loop.ExecuteTask ?? Task.CompletedTask);
            await Task.WhenAll(running).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        await app.DisposeAsync();
    }

    private static WebApplication Build(ServiceSettings settings)
    {
        // An empty builder reads no environment variable or settings file that could open another address.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.ListenAsSet(settings.Web));

        // The command answers Ctrl+C, and reports a failure in its own words.
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.Configure<HostOptions>(host =>
            host.BackgroundServiceExceptionBehavior = BackgroundServiceExceptionBehavior.Ignore
        );
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        builder.Logging.AddProvider(settings.Log).SetMinimumLevel(LogLevel.Debug);

        builder.Services.AddServiceParts(settings);
        return builder.Build();
    }

    private async Task StartPartsAsync(WebOptions web)
    {
        // First the journal, so that a second service on the same folder is told so, and not that a port is taken.
        Part<RunningCity>();
        // An access file that cannot be read must stop the start, and not the first request.
        Part<Credentials>();
        // The handlers are made before the first message: some publish on connecting, or register gauges.
        app.Services.GetServices<INotificationHandler<BatchCommitted>>();

        Part<AlertBoard>().Changed += Part<PageUpdates>().PushAll;

        app.UseWebSecurity();
        app.MapWebApi();
        app.MapMonitoring();
        app.MapPages();
        loops = [.. app.Services.GetServices<IHostedService>().OfType<BackgroundService>()];
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new InputException(
                $"--port {web.Port}: cannot listen there ({error.GetBaseException().Message}). "
                    + "Choose another port, or 0 for any free one.",
                error
            );
        }
    }

    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
