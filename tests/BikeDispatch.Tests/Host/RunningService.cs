using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Policies.Catalog;
using Microsoft.Extensions.Logging;

namespace BikeDispatch.Tests.Host;

/// <summary>
/// The real service in process: free ports, a temporary data folder, no map tiles, and time from the messages.
/// </summary>
internal sealed class RunningService : IAsyncDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly DirectoryInfo data;
    private LiveService service;

    private RunningService(DirectoryInfo data, ServiceSettings settings, LiveService service)
    {
        this.data = data;
        Settings = settings;
        this.service = service;
    }

    public ServiceSettings Settings { get; private set; }

    public Uri Address => service.Address;

    public MqttAddress Broker => service.Broker.Address;

    public MqttAddress PublicBroker => service.Broker.PublicAddress;

    public string DataFolder => Settings.Storage.DataFolder;

    public Snapshot Latest => service.Latest;

    /// <summary>What a test's service starts with, unless the test changes it.</summary>
    public static ServiceSettings SettingsFor(Forecast forecast, string dataFolder, string policy = "greedy")
    {
        var dispatch = new DispatchOptions(PolicyCatalog.Find(policy)) { Clock = ClockSource.Events };
        return new ServiceSettings(new ServedCity(forecast), dispatch, new StorageOptions(dataFolder))
        {
            Log = new TerminalLog(Console.Error, LogFormat.Text, LogLevel.Error, TimeProvider.System),
        };
    }

    /// <summary>A service for a city in which no rider is expected.</summary>
    public static Task<RunningService> StartAsync(
        City city,
        string policy = "greedy",
        Func<ServiceSettings, ServiceSettings>? change = null
    ) => StartAsync(new Forecast(city, DemandModel.Always(new DayRates(city.Stations.Count))), policy, change);

    public static async Task<RunningService> StartAsync(
        Forecast forecast,
        string policy = "greedy",
        Func<ServiceSettings, ServiceSettings>? change = null
    )
    {
        var data = Directory.CreateTempSubdirectory("bikedispatch-test-");
        var settings = SettingsFor(forecast, data.FullName, policy);
        settings = change?.Invoke(settings) ?? settings;
        return new RunningService(data, settings, await LaunchAsync(settings));
    }

    /// <summary>Stops, and starts again on the same ports and data.</summary>
    /// <param name="change">Runs while the service is down.</param>
    public async Task RestartAsync(Func<ServiceSettings, ServiceSettings>? change = null)
    {
        var same = Settings with
        {
            Web = Settings.Web with { Port = Address.Port },
            Bus = Settings.Bus with { Port = PublicBroker.Port },
        };
        await service.DisposeAsync();
        Settings = change?.Invoke(same) ?? same;
        service = await LaunchAsync(Settings);
    }

    /// <summary>An MQTT client that plays the stations and vans.</summary>
    public Task<BusProbe> ConnectAsync() => BusProbe.ConnectAsync(Broker, Settings.Bus.Topics, Latest.City);

    public T Part<T>()
        where T : notnull => service.Part<T>();

    public async ValueTask DisposeAsync()
    {
        await service.DisposeAsync();
        data.Delete(recursive: true);
    }

    private static async Task<LiveService> LaunchAsync(ServiceSettings settings)
    {
        var service = await LiveService.StartAsync(settings);
        await service.Subscribed.WaitAsync(Patience);
        return service;
    }
}
