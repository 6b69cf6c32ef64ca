using System.Collections.Concurrent;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>
/// A browser on a running service at 07:00, and a client on its bus.
/// A script error or a call to another host fails the test.
/// </summary>
internal sealed class Visit(RunningService service, BusProbe bus, IPage page) : IAsyncDisposable
{
    /// <summary>A name that does harm wherever it is taken for HTML.</summary>
    public const string Markup = "<img src=x onerror=alert(1)>";

    private static readonly float PatienceMs = (float)RunningService.Patience.TotalMilliseconds;

    private readonly ConcurrentQueue<string> faults = new();
    private readonly List<IPage> pages = [];

    public RunningService Service => service;

    public IPage Page => page;

    public static async Task<Visit> StartAsync(
        Chromium chromium,
        CityDefinition city,
        int width = 360,
        int height = 640
    ) => await StartAsync(chromium, await RunningService.StartAsync(new City(city)), width, height);

    /// <param name="service">It is disposed of with the visit.</param>
    public static async Task<Visit> StartAsync(
        Chromium chromium,
        RunningService service,
        int width = 360,
        int height = 640
    )
    {
        Assertions.SetDefaultExpectTimeout(PatienceMs);
        var page = await NewPageAsync(chromium, service, width, height);
        var visit = new Visit(service, await service.ConnectAsync(), page);
        visit.Watch(page);
        await visit.ClockAsync("07:00");
        return visit;
    }

    /// <summary>A second phone or a console, which shares no storage with the first.</summary>
    public async Task<IPage> OpenOtherDeviceAsync(Chromium chromium, string address, int width = 360, int height = 640)
    {
        var other = await NewPageAsync(chromium, service, width, height);
        Watch(other);
        await other.GotoAsync(address);
        return other;
    }

    public static CityDefinition WithMarkupAsName(CityDefinition city, string station) =>
        city with
        {
            Stations = [.. city.Stations.Select(each => each.Id == station ? each with { Name = Markup } : each)],
        };

    public Task ClockAsync(string time) => SendAsync(new ClockTick(NewId(), Town.At(time).ToInstant()));

    public Task StatusAsync(string time, string station, int bikes) =>
        SendAsync(new StationStatus(NewId(), Town.At(time).ToInstant(), station, bikes));

    public Task VanAsync(string time, VanEventType type, string place, int load) =>
        SendAsync(new VanEvent(NewId(), Town.At(time).ToInstant(), "van-1", type, place, new Cargo(load)));

    public ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Region(string name) => page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    /// <summary>Taps a button, and checks the van events that are heard on the bus next.</summary>
    public async Task TapAsync(string button, params string[] expected)
    {
        await Button(button).ClickAsync();
        foreach (var each in expected)
        {
            var heard = await bus.NextAsync(TopicKind.VanEvents, (topic, payload) =>
                MessageJson.Read(topic, payload).Message as VanEvent
            );
            Assert.Equal($"van-1 {each}", $"{heard.Van} {heard.Type} {heard.Place} {heard.Cargo.Bikes}");
        }
    }

    public async Task SendAsync(Message message) =>
        Assert.Equal(AckStatus.Applied, (await bus.SendAsync(message)).Status);

    public async ValueTask DisposeAsync()
    {
        foreach (var each in pages)
            await each.Context.CloseAsync();
        bus.Dispose();
        await service.DisposeAsync();
        Assert.Empty(faults);
    }

    private static string NewId() => Guid.NewGuid().ToString();

    private static async Task<IPage> NewPageAsync(Chromium chromium, RunningService service, int width, int height)
    {
        var page = await chromium.Browser.NewPageAsync(
            new()
            {
                BaseURL = service.Address.ToString(),
                ViewportSize = new() { Width = width, Height = height },
                // Far from the city, whose times must show all the same.
                TimezoneId = "Pacific/Auckland",
            }
        );
        page.SetDefaultTimeout(PatienceMs);
        return page;
    }

    private void Watch(IPage watched)
    {
        pages.Add(watched);
        var own = service.Address.Authority;
        watched.PageError += (_, error) => faults.Enqueue(error);
        watched.Request += (_, request) =>
        {
            if (new Uri(request.Url).Authority != own)
                faults.Enqueue($"Fetched {request.Url}");
        };
    }
}
