using System.Collections.Concurrent;
using System.Text.Json;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Tests.Host.Cli;
using Dapper;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

/// <summary>The real service and a feed on loopback. The test says when to poll, so no ttl is waited out.</summary>
internal sealed class PolledService : IAsyncDisposable
{
    private readonly Shell shell = new();
    private readonly Downloader downloader = new(TimeSpan.FromSeconds(30), TimeProvider.System);
    private LoopbackSite site = null!;
    private CitySource source = null!;
    private CityFolderWatcher watcher = null!;
    private FeedPoller poller = null!;

    public LiveService Service { get; private set; } = null!;

    public string City => shell.Scratch("city");

    public string Data => shell.Scratch("data");

    public string Url => $"{site.Url}/gbfs.json";

    public string Information { get; set; } = "";

    public string Status { get; set; } = "";

    /// <summary>Answers for the status in place of <see cref="Status"/>.</summary>
    public RequestDelegate? Fault { get; set; }

    /// <summary>The machine's clock, from the next start on.</summary>
    public TimeProvider Time { get; set; } = TimeProvider.System;

    public ConcurrentQueue<string> Warnings { get; } = [];

    public static string Document(long updated, IEnumerable<object> stations) =>
        JsonSerializer.Serialize(
            new
            {
                last_updated = updated,
                ttl = 60,
                data = new { stations },
            }
        );

    /// <summary>Makes the city from the feed as it stands.</summary>
    public async Task StartAsync(string zone, ClockSource clock = ClockSource.Events, Action<string>? edit = null)
    {
        site = await LoopbackSite.StartAsync(context =>
            context.Request.Path.Value switch
            {
                "/information" => context.Response.WriteAsync(Information),
                "/types" => context.Response.WriteAsync(
                    """{"data":{"vehicle_types":[{"vehicle_type_id":"scooter","form_factor":"scooter_standing"}]}}"""
                ),
                "/status" => Fault?.Invoke(context) ?? context.Response.WriteAsync(Status),
                _ => context.Response.WriteAsync(
                    """
                    {"data":{"en":{"feeds":[
                        {"name":"station_information","url":"/information"},
                        {"name":"vehicle_types","url":"/types"},
                        {"name":"station_status","url":"/status"}
                    ]}}}
                    """
                ),
            }
        );
        await Shell.JsonAsync("init", City, "--gbfs", Url, "--time-zone", zone);
        edit?.Invoke(City);
        await RestartAsync(clock);
    }

    /// <summary>Starts as <c>serve</c> does when the feed does not answer in time. It does not poll.</summary>
    public async Task RestartAsync(ClockSource clock = ClockSource.Events)
    {
        await StopAsync();
        var storage = new StorageOptions(Data);
        var log = new TestLog(Warnings.Enqueue);
        source = new CitySource(City, needsDemand: true, log, dataFolder: Data);
        new FeedStations(source, storage, log).StartWith(list: null);
        var dispatch = new DispatchOptions(PolicyCatalog.Find(PolicyCatalog.Default)) { Clock = clock };
        var settings = new ServiceSettings(source.City, dispatch, storage) { Log = log, Time = Time };
        Service = await LiveService.StartAsync(settings);
        await Service.Subscribed;

        // These two are not in the settings, so that they run only when the test calls them.
        var running = Service.Part<RunningCity>();
        watcher = new CityFolderWatcher(source, running, Service.Part<AlertBoard>(), TimeProvider.System);
        poller = new FeedPoller(
            new FeedReader(Url, downloader, Time, log),
            source,
            running,
            Service.Part<AckedSender>(),
            Service.Part<AlertBoard>(),
            dispatch,
            storage,
            Time,
            Service.Part<ILogger<FeedPoller>>()
        );
    }

    public Task<TimeSpan> PollAsync() => poller.PollAsync(TestContext.Current.CancellationToken);

    /// <summary>The watcher takes in an edit at the second look that finds it.</summary>
    public async Task NoticeEditAsync()
    {
        await watcher.LookAsync(TestContext.Current.CancellationToken);
        await watcher.LookAsync(TestContext.Current.CancellationToken);
    }

    public async Task SendAsync(params Message[] messages)
    {
        var acks = await Service.Part<AckedSender>().SendAsync(messages, TestContext.Current.CancellationToken);
        Assert.All(acks, ack => Assert.Null(ack.Reason));
    }

    public int CountStatuses()
    {
        using var sql = Database.OpenReader(Data);
        return sql.ExecuteScalar<int>("SELECT count(*) FROM journal WHERE topic LIKE 'stations/%'");
    }

    public async Task StopAsync()
    {
        if (Service is not null)
            await Service.DisposeAsync();
        Service = null!;
        poller?.Dispose();
        watcher?.Dispose();
        source?.Dispose();
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        if (site is not null)
            await site.DisposeAsync();
        downloader.Dispose();
        shell.Dispose();
    }
}
