using System.Text.Json;
using System.Threading.Channels;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Time;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Soak;

/// <summary>
/// The street's GBFS feed on loopback, whose counts are one poll late. It holds each request for counts until the test
/// lets it go. The service asks again only when it has dealt with the last answer, so the two stay in step.
/// </summary>
internal sealed class SoakFeed(SoakStreet street) : IAsyncDisposable
{
    private readonly Channel<TaskCompletionSource> requests = Channel.CreateUnbounded<TaskCompletionSource>();
    private LoopbackSite site = null!;
    private TrueCount[] shown = [.. street.Counts];
    private TrueCount[] next = [.. street.Counts];
    private Moment updated = street.Now;
    private bool isClosed;
    private volatile bool holdsRequests;

    public string Url => $"{site.Url}/gbfs.json";

    public bool IsDown { get; set; }

    public bool IsStuck { get; set; }

    public bool ShowsZeros { get; set; }

    public int? Missing { get; set; }

    public int? NotInstalled { get; set; }

    /// <summary>Stands before every station's id.</summary>
    public string IdPrefix { get; set; } = "";

    public async Task StartAsync() => site = await LoopbackSite.StartAsync(AnswerAsync);

    /// <summary>For a start of the service, which reads the feed before it says that it is up.</summary>
    public void AnswerAtOnce()
    {
        holdsRequests = false;
        while (requests.Reader.TryRead(out var request))
            request.SetResult();
    }

    public async Task HoldRequestsAsync()
    {
        holdsRequests = true;
        await NextRequestAsync();
    }

    /// <summary>Returns when the service has dealt with the street as it is now.</summary>
    public async Task PublishAsync()
    {
        shown = IsStuck ? shown : next;
        next = [.. street.Counts];
        updated = street.Now;
        isClosed = street.IsClosed;
        if (IsDown)
            return;
        (await requests.Reader.ReadAsync()).SetResult();
        await NextRequestAsync();
    }

    public ValueTask DisposeAsync()
    {
        AnswerAtOnce();
        return site.DisposeAsync();
    }

    private Task<bool> NextRequestAsync() =>
        requests.Reader.WaitToReadAsync().AsTask().WaitAsync(RunningService.Patience);

    private async Task AnswerAsync(HttpContext context)
    {
        var path = context.Request.Path.Value;
        if (path == "/station_status" && holdsRequests)
        {
            var request = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            requests.Writer.TryWrite(request);
            await request.Task;
        }
        if (IsDown)
        {
            context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            return;
        }
        var document = new
        {
            last_updated = updated.UnixSeconds,
            ttl = 0,
            data = DataOf(path),
        };
        await context.Response.WriteAsync(JsonSerializer.Serialize(document));
    }

    private object DataOf(string? path)
    {
        string[] names = ["system_information", "station_information", "station_status"];
        var listed = Enumerable.Range(0, shown.Length).Where(station => station != Missing);
        return path switch
        {
            "/system_information" => new { name = street.City.Name, timezone = street.City.Calendar.Zone.Id },
            "/station_information" => new { stations = listed.Select(InformationOf).ToList() },
            "/station_status" => new { stations = listed.Select(StatusOf).ToList() },
            _ => new { en = new { feeds = names.Select(name => new { name, url = $"/{name}" }) } },
        };
    }

    private object InformationOf(int index)
    {
        var station = street.City.Stations[index];
        return new
        {
            station_id = IdPrefix + station.Id,
            name = station.Name,
            lat = station.Position.Lat,
            lon = station.Position.Lon,
            capacity = station.Capacity,
        };
    }

    private object StatusOf(int index)
    {
        var count = ShowsZeros ? new TrueCount(Bikes: 0, Broken: 0) : shown[index];
        return new
        {
            station_id = IdPrefix + street.City.Stations[index].Id,
            num_bikes_available = count.Bikes,
            num_bikes_disabled = count.Broken,
            num_docks_available = SoakStreet.FreeStands(count),
            is_installed = index != NotInstalled,
            is_renting = !isClosed,
            is_returning = true,
        };
    }
}
