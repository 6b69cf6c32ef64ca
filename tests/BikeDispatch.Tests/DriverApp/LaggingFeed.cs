using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Time;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>
/// A GBFS feed on loopback whose counts are two minutes older than they claim. The service's own poller reads it once
/// in each minute that the test lets pass.
/// </summary>
internal sealed class LaggingFeed(CityDefinition city) : IAsyncDisposable
{
    private const int LagSeconds = 2 * Seconds.PerMinute;

    private readonly Shell shell = new();
    private readonly Downloader downloader = new(RunningService.Patience, TimeProvider.System);
    private readonly List<(Moment At, string Station, int Bikes)> changes = [];
    private LoopbackSite site = null!;
    private CitySource source = null!;
    private FeedPoller poller = null!;

    public Moment Now { get; private set; } = Town.At("16:00", day: -1);

    /// <summary>What the stations really hold.</summary>
    public int[] TrueStocks => [.. city.Stations.Select(station => StockAt(station, Now))];

    /// <summary>A greedy service at 07:00 that has learnt the feed's lag. The caller disposes of it.</summary>
    public async Task<RunningService> StartServiceAsync()
    {
        site = await LoopbackSite.StartAsync(context => context.Response.WriteAsync(Document(context.Request.Path)));
        var url = $"{site.Url}/gbfs.json";
        var folder = shell.Scratch("city");
        await Shell.JsonAsync("init", folder, "--gbfs", url, "--time-zone", city.Calendar.Zone.Id);
        await File.WriteAllTextAsync(Path.Combine(folder, CityFolder.SettingsName), CityWriter.Settings(city));
        source = new CitySource(folder, needsDemand: true, NullLogger.Instance);
        var service = await RunningService.StartAsync(new City(city), change: settings =>
            settings with
            {
                City = source.City,
            }
        );
        poller = new FeedPoller(
            new FeedReader(url, downloader, TimeProvider.System, NullLogger.Instance),
            source,
            service.Part<RunningCity>(),
            service.Part<AckedSender>(),
            service.Part<AlertBoard>(),
            service.Settings.Dispatch,
            service.Settings.Storage,
            TimeProvider.System,
            service.Part<ILogger<FeedPoller>>()
        );
        await PassMinutesAsync(1);
        await WorkYesterdayAsync(service);
        Now = Town.At("06:59");
        await PassMinutesAsync(1);
        return service;
    }

    /// <summary>Bikes come to a station now; below zero, they leave it.</summary>
    public void Move(string station, int bikes) => changes.Add((Now, station, bikes));

    public async Task PassMinutesAsync(int minutes)
    {
        for (var minute = 0; minute < minutes; minute++)
        {
            Now += Seconds.PerMinute;
            await poller.PollAsync(TestContext.Current.CancellationToken);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await site.DisposeAsync();
        poller.Dispose();
        source.Dispose();
        downloader.Dispose();
        shell.Dispose();
    }

    /// <summary>A service learns a feed's lag from three moves. These leave every stock as it was.</summary>
    private async Task WorkYesterdayAsync(RunningService service)
    {
        using var bus = await service.ConnectAsync();
        Task ReportAsync(VanEventType type, string place, int load) =>
            bus.SendAsync(
                new VanEvent(Guid.NewGuid().ToString(), Now.ToInstant(), "van-1", type, place, new Cargo(load))
            );

        var onBoard = 0;
        await ReportAsync(VanEventType.ShiftStarted, Depot.Id, onBoard);
        foreach (var unloaded in new[] { -2, -2, 4 })
        {
            await PassMinutesAsync(1);
            Move("B", unloaded);
            onBoard -= unloaded;
            await ReportAsync(VanEventType.Finished, "B", onBoard);
            await PassMinutesAsync(2);
        }
        await ReportAsync(VanEventType.ShiftEnded, Depot.Id, onBoard);
    }

    private int StockAt(Station station, Moment at) =>
        station.Bikes
        + changes.Where(change => change.Station == station.Id && change.At <= at).Sum(change => change.Bikes);

    private string Document(string path)
    {
        var claimedAt = Now.ToInstant().ToUnixTimeSeconds();
        var feeds = new[]
        {
            new { name = "station_information", url = "/information" },
            new { name = "station_status", url = "/status" },
        };
        object data = path switch
        {
            "/information" => new { stations = city.Stations.Select(InformationOf) },
            "/status" => new { stations = city.Stations.Select(station => StatusOf(station, claimedAt)) },
            _ => new { en = new { feeds } },
        };
        return JsonSerializer.Serialize(
            new
            {
                last_updated = claimedAt,
                ttl = 60,
                data,
            }
        );
    }

    private static object InformationOf(Station station) =>
        new
        {
            station_id = station.Id,
            name = station.Name,
            lat = station.Position.Lat,
            lon = station.Position.Lon,
            capacity = station.Capacity,
        };

    private object StatusOf(Station station, long claimedAt)
    {
        var bikes = StockAt(station, Now - LagSeconds);
        return new
        {
            station_id = station.Id,
            num_bikes_available = bikes,
            num_docks_available = station.Capacity - bikes,
            last_reported = claimedAt,
        };
    }
}
