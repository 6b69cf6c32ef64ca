using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>The page of van-1, on a service that knows the stations only through a <see cref="LaggingFeed"/>.</summary>
internal sealed class DriverOnFeed(Visit visit, LaggingFeed feed) : IAsyncDisposable
{
    public const string Address = "/driver?van=van-1";

    private const int MinutesUntilFeedAgrees = 4;

    public Visit Visit => visit;

    public LaggingFeed Feed => feed;

    public IPage Page => visit.Page;

    public ILocator Card => visit.Region("Next stop");

    public ILocator Banner => Page.GetByRole(AriaRole.Alert);

    public VanReport Report => visit.Service.Latest.Vans[0].State.Report;

    public static async Task<DriverOnFeed> OpenAsync(Chromium chromium, CityDefinition city)
    {
        var feed = new LaggingFeed(city);
        var visit = await Visit.StartAsync(chromium, await feed.StartServiceAsync());
        // Every chime also vibrates.
        await visit.Page.AddInitScriptAsync("window.chimes = 0; navigator.vibrate = () => ++window.chimes;");
        await visit.Page.GotoAsync(Address);
        return new DriverOnFeed(visit, feed);
    }

    /// <summary>Starts the shift with five bikes, and leaves for the first stop.</summary>
    public static async Task<DriverOnFeed> DrivingToAsync(Chromium chromium, Town town, string station)
    {
        var driver = await OpenAsync(chromium, town.Definition);
        await driver.TapAsync("Start shift", "ShiftStarted depot 5");
        await driver.TapAsync("Go", $"Departed {station} 5");
        return driver;
    }

    /// <summary>If the tap should send events, this waits until the service has applied them.</summary>
    public async Task TapAsync(string button, params string[] expected)
    {
        await visit.TapAsync(button, expected);
        if (expected.Length > 0)
            await AllTapsSentAsync();
    }

    public Task AllTapsSentAsync() =>
        Eventually.TrueAsync(() =>
            Page.EvaluateAsync<bool>("localStorage.getItem('bikedispatch.driver.taps.van-1') === '[]'")
        );

    public Task<int> CountChimesAsync() => Page.EvaluateAsync<int>("window.chimes");

    public async Task LoseSignalAsync()
    {
        await Page.Context.SetOfflineAsync(true);
        await Expect(Page.GetByRole(AriaRole.Status)).ToHaveTextAsync("No signal");
    }

    public async Task RegainSignalAsync()
    {
        await Page.Context.SetOfflineAsync(false);
        await AllTapsSentAsync();
    }

    public Task OrderNextAsync(string station, int bikes) =>
        visit.SendAsync(NewOrder(OverrideType.SendNext) with { Place = station, Bikes = bikes });

    public Task CancelOrderAsync() => visit.SendAsync(NewOrder(OverrideType.CancelNext));

    /// <summary>Also checks that the screen is accessible, and that its targets are large enough.</summary>
    public async Task SeesAsync(ILocator part, string text)
    {
        await Expect(part).ToContainTextAsync(text);
        await PageAudit.PassAsync(Page);
    }

    /// <summary>The stocks must be right at once, and after each poll until the feed has caught up.</summary>
    public async Task AssertLoadAndStocksAsync(int load)
    {
        await Expect(visit.Region("On board")).ToContainTextAsync($"{load} of 10");
        for (var minute = 0; minute <= MinutesUntilFeedAgrees; minute++)
        {
            Assert.Equal(load, Report.Cargo.Bikes);
            Assert.Equal(feed.TrueStocks, visit.Service.Latest.Stations.Bikes);
            await feed.PassMinutesAsync(1);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await feed.DisposeAsync();
        await visit.DisposeAsync();
    }

    private Override NewOrder(OverrideType type) =>
        new(Guid.NewGuid().ToString(), feed.Now.ToInstant(), type) { Van = "van-1" };
}
