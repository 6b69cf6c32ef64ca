using System.Net.Sockets;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.Adapters.Web.Security;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using Microsoft.Data.Sqlite;

namespace BikeDispatch.Host.Hosting;

/// <summary>The running service: journal, broker, bus and web server, started in that order and stopped in reverse.</summary>
internal sealed class LiveService : IAsyncDisposable
{
    private readonly TaskCompletionSource failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<Task> loops = [];
    private CancellationTokenSource stopping = new();
    private DurableDispatcher? current;
    private Database? database;
    private EmbeddedBroker? ownBroker;
    private WebApplication? web;

    public ServiceOptions Options { get; private set; } = null!;

    public Uri Address { get; private set; } = null!;

    /// <summary>The way in for this process's own clients, with the service's rights.</summary>
    public MqttAddress Broker => Options.Broker ?? ownBroker!.Address;

    public MqttAddress PublicBroker => ownBroker?.PublicAddress ?? Broker;

    public Snapshot Latest => current!.Latest;

    /// <summary>Completes when the service first hears the bus, which waits for a broker that is not up yet.</summary>
    public Task Subscribed => Part<BusConnection>().FirstSubscribed;

    public static async Task<LiveService> StartAsync(ServiceOptions options)
    {
        WebServer.RequireLoginIfExposed(options);
        var service = new LiveService();
        try
        {
            await service.OpenAsync(options);
            return service;
        }
        catch
        {
            await service.DisposeAsync();
            throw;
        }
    }

    /// <summary>Never completes normally: it throws what stopped the service.</summary>
    public async Task FailureAsync()
    {
        try
        {
            await failed.Task;
        }
        catch (SqliteException error)
        {
            throw new IOException(
                $"The journal cannot be written, so the service stopped. Nothing acked is lost. {error.Message}",
                error
            );
        }
    }

    /// <summary>Starts the dispatcher and the web server again, for another city. The journal, the broker and the ports stay.</summary>
    public async Task ReloadAsync(ServiceOptions options)
    {
        await StopPartsAsync();
        stopping.Dispose();
        stopping = new CancellationTokenSource();
        await StartPartsAsync(options with { Port = Address.Port });
    }

    public T Part<T>()
        where T : notnull => web!.Services.GetRequiredService<T>();

    public async ValueTask DisposeAsync()
    {
        await StopPartsAsync();
        if (ownBroker is not null)
            await ownBroker.DisposeAsync();
        database?.Dispose();
        stopping.Dispose();
    }

    private async Task StopPartsAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(loops).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (web is not null)
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
            await web.StopAsync(patience.Token);
            await web.DisposeAsync();
        }
        web = null;
        loops.Clear();
    }

    private async Task OpenAsync(ServiceOptions options)
    {
        database = Database.Open(options.DataFolder);
        await StartPartsAsync(options);
    }

    private async Task StartPartsAsync(ServiceOptions options)
    {
        var dispatcher = new DurableDispatcher(database!, options);
        current = dispatcher;
        Options = options;
        ownBroker ??= options.Broker is null ? await EmbeddedBroker.StartAsync(options) : null;
        web = Build(options, dispatcher, options.Broker ?? ownBroker!.Address);
        try
        {
            await web.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            throw new InputException(
                $"--port {options.Port}: cannot listen there ({error.GetBaseException().Message}). Choose another port, or 0 for any free one.",
                error
            );
        }

        Address = new Uri(web.Urls.Single());
        loops.Add(Task.Run(() => Part<Inbox>().RunAsync(stopping.Token)));
        loops.Add(Task.Run(() => Part<BusConnection>().RunAsync(Part<BusAnnouncer>().RepublishAsync, stopping.Token)));
        if (options.Clock == ClockSource.Wall)
            loops.Add(Task.Run(() => Part<WallClock>().RunAsync(stopping.Token)));
        _ = ReportFailureAsync(Task.WhenAny(loops), stopping.Token);
    }

    private async Task ReportFailureAsync(Task<Task> firstToEnd, CancellationToken stopped)
    {
        var loop = await firstToEnd;
        if (!stopped.IsCancellationRequested)
            failed.TrySetFromTask(loop);
    }

    private static WebApplication Build(ServiceOptions options, DurableDispatcher dispatcher, MqttAddress broker)
    {
        // An empty builder reads no environment variable or settings file that could open another address.
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.ListenAsSet(options));
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.AddLiveDispatch(options, dispatcher, broker);
        builder.Services.AddWebApi();
        builder.AddOperations(options);

        var app = builder.Build();
        app.UseWebSecurity();
        app.MapWebApi();
        app.MapOperations();
        app.MapPages();
        return app;
    }

    /// <summary>The command, not the web server, answers Ctrl+C.</summary>
    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
