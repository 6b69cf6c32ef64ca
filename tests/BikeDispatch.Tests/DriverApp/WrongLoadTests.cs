using BikeDispatch.Cities;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>A load that was miscounted, or counted on two phones, on a feed that lags.</summary>
[Collection<SharedBrowser>]
public class WrongLoadTests(Chromium chromium)
{
    [Fact]
    public async Task The_driver_corrects_the_load_at_a_stop_and_no_stock_moves()
    {
        await using var driver = await AtStopAsync();
        await driver.TapAsync("DROP OFF: one fewer");

        await driver.TapAsync("Fix the load");
        await driver.TapAsync("Working bikes: one more");
        await driver.TapAsync("Broken, on board: one more");
        await driver.SeesAsync(driver.Page.GetByRole(AriaRole.Dialog), "before this stop");
        await driver.TapAsync("Save", "Corrected A 6");
        await driver.AssertLoadAndStocksAsync(load: 6);

        driver.Feed.Move("A", 4);
        await driver.TapAsync("Done", "Finished A 2");
        await driver.AssertLoadAndStocksAsync(load: 2);
        Assert.Equal(new Cargo(2, Broken: 1), driver.Report.Cargo);
    }

    [Fact]
    public async Task The_console_corrects_the_load_and_the_driver_is_told()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("A", 0), "A");
        var console = await driver.Visit.OpenOtherDeviceAsync(chromium, "/", width: 1440, height: 900);
        await Expect(console.GetByRole(AriaRole.Region, new() { Name = "Learnt times" }))
            .ToContainTextAsync("Driving15.0 km/hcity.json: 15.0");
        await Expect(console.GetByText("from 3 moves")).ToBeVisibleAsync();
        await PageAudit.PassAsync(console);

        await console.GetByRole(AriaRole.Region, new() { Name = "Vans", Exact = true }).GetByText("van-1").ClickAsync();
        await console.GetByLabel("Working").FillAsync("3");
        await console.GetByRole(AriaRole.Button, new() { Name = "Correct load" }).ClickAsync();

        await driver.SeesAsync(driver.Banner, "3 on board, was 5");
        await PageAudit.PassAsync(console);
        await Expect(driver.Card).ToContainTextAsync("DROP OFF 3");
        await driver.AssertLoadAndStocksAsync(load: 3);
        Assert.Equal(15, driver.Visit.Service.Latest.DepotBikes);
    }

    [Fact]
    public async Task A_count_that_another_phone_overtook_is_shown_and_can_be_used()
    {
        await using var driver = await AtStopAsync();
        var otherPhone = await driver.Visit.OpenOtherDeviceAsync(chromium, DriverOnFeed.Address);
        driver.Feed.Move("A", 4);
        await driver.TapAsync("DROP OFF: one fewer");
        await driver.Feed.PassMinutesAsync(1);

        await otherPhone.GetByRole(AriaRole.Button, new() { Name = "Done" }).ClickAsync();

        await driver.SeesAsync(driver.Banner, "Another phone finished Station A On board: 1 by your count, 0 recorded");
        await driver.TapAsync("Use my count", "Finished A 0", "Undone A 5", "Finished A 1");
        await Expect(otherPhone.GetByRole(AriaRole.Region, new() { Name = "On board" })).ToContainTextAsync("1 of 10");
        await driver.AssertLoadAndStocksAsync(load: 1);
        Assert.Equal(1, driver.Report.Work.Stops);
    }

    [Fact]
    public async Task A_Done_that_comes_too_late_from_a_phone_with_no_signal_shows_both_counts()
    {
        await using var driver = await AtStopAsync();
        var otherPhone = await driver.Visit.OpenOtherDeviceAsync(chromium, DriverOnFeed.Address);
        await driver.LoseSignalAsync();
        driver.Feed.Move("A", 4);
        await driver.TapAsync("DROP OFF: one fewer");
        await driver.TapAsync("Done");
        await otherPhone.GetByRole(AriaRole.Button, new() { Name = "Done" }).ClickAsync();
        await Eventually.TrueAsync(() => driver.Report.Cargo.Bikes == 0);

        await driver.RegainSignalAsync();
        await driver.SeesAsync(driver.Banner, "“Done” was not recorded On board: 1 by your count, 0 recorded");
        await driver.Banner.GetByRole(AriaRole.Button, new() { Name = "Fix the load" }).ClickAsync();
        await driver.TapAsync("Working bikes: one more");
        await driver.TapAsync("Save", "Finished A 0", "Finished A 1", "Corrected A 1");

        // A correction moves no stock, so the station's count must put that right.
        await driver.Feed.PassMinutesAsync(10);
        await driver.AssertLoadAndStocksAsync(load: 1);
    }

    private async Task<DriverOnFeed> AtStopAsync()
    {
        var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("A", 0), "A");
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Arrived", "Arrived A 5");
        return driver;
    }
}
