using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Policies;

namespace BikeDispatch.Tests.Host;

/// <summary>The real service in process: free ports, a temporary data folder, no map tiles, and time from the messages.</summary>
internal sealed class RunningService : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly DirectoryInfo data;
    private LiveService service;

    private RunningService(DirectoryInfo data, ServiceOptions options, LiveService service)
    {
        this.data = data;
        Options = options;
        this.service = service;
    }

    public ServiceOptions Options { get; private set; }

    public Uri Address => service.Address;

    public BikeDispatch.Feed.Links.MqttAddress Broker => service.Broker;

    public BikeDispatch.Feed.Links.MqttAddress PublicBroker => service.PublicBroker;

    public Snapshot Latest => service.Latest;

    /// <summary>A service for a city in which no rider is expected.</summary>
    public static Task<RunningService> StartAsync(
        City city,
        string policy = "greedy",
        Func<ServiceOptions, ServiceOptions>? change = null
    ) => StartAsync(new Forecast(city, DemandModel.Always(new DayRates(city.Stations.Count))), policy, change);

    public static async Task<RunningService> StartAsync(
        Forecast forecast,
        string policy = "greedy",
        Func<ServiceOptions, ServiceOptions>? change = null
    )
    {
        var data = Directory.CreateTempSubdirectory("bikedispatch-test-");
        var options = new ServiceOptions(forecast, PolicyCatalog.Find(policy), data.FullName)
        {
            Clock = ClockSource.Events,
        };
        options = change?.Invoke(options) ?? options;
        return new RunningService(data, options, await LaunchAsync(options));
    }

    /// <summary>Stops, and starts again on the same ports and data.</summary>
    /// <param name="change">Runs while the service is down.</param>
    public async Task RestartAsync(Func<ServiceOptions, ServiceOptions>? change = null)
    {
        var same = Options with { Port = Address.Port, MqttPort = PublicBroker.Port };
        await service.DisposeAsync();
        Options = change?.Invoke(same) ?? same;
        service = await LaunchAsync(Options);
    }

    /// <summary>An MQTT client that plays the stations and vans.</summary>
    public Task<BusProbe> ConnectAsync() => BusProbe.ConnectAsync(Broker, Options.Topics, Options.City);

    public T Part<T>()
        where T : notnull => service.Part<T>();

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        data.Delete(recursive: true);
    }

    private static async Task<LiveService> LaunchAsync(ServiceOptions options)
    {
        var service = await LiveService.StartAsync(options);
        await service.Subscribed.WaitAsync(Patience);
        return service;
    }
}
