using BikeDispatch.Cities;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>The start and the end of a shift, and its break, on a feed that lags.</summary>
[Collection<SharedBrowser>]
public class ShiftAndBreakTests(Chromium chromium)
{
    [Fact]
    public async Task A_shift_that_is_not_rostered_asks_for_its_end()
    {
        var town = new Town().Van(from: "15:00", to: "22:00").Definition;
        await using var driver = await DriverOnFeed.OpenAsync(chromium, town);

        await driver.TapAsync("Start shift");
        await driver.SeesAsync(driver.Page.GetByRole(AriaRole.Dialog), "Until when do you work?");
        await driver.TapAsync("End of the shift: one fewer");
        await driver.TapAsync("Work until 10:30", "ShiftStarted depot 5");

        await Expect(driver.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("Shift 07:00–10:30");
        Assert.Equal(Town.At("10:30"), driver.Visit.Service.Latest.Vans[0].Duty?.To);
    }

    [Fact]
    public async Task Bikes_that_are_kept_on_board_start_the_next_shift()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("A", 10), "A");
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Arrived", "Arrived A 5");
        driver.Feed.Move("A", -5);
        await driver.TapAsync("Done", "Finished A 10");

        await driver.TapAsync("More");
        await driver.TapAsync("End shift");
        await driver.Page.GetByRole(AriaRole.Switch, new() { Name = "Keep bikes on board" }).ClickAsync();
        await driver.TapAsync("Kept on board: one fewer");
        await driver.SeesAsync(driver.Page.GetByRole(AriaRole.Dialog), "Keep 9 and end");
        await driver.TapAsync("Keep 9 and end", "ShiftEnded depot 1");

        await driver.SeesAsync(driver.Visit.Region("Last shift"), "Stops1Kilometres2Picked up5Dropped off0");
        await driver.AssertLoadAndStocksAsync(load: 9);
        Assert.Equal(16, driver.Visit.Service.Latest.DepotBikes);

        // The rostered shift was ended, so the end that the driver gives is the one that counts.
        await driver.TapAsync("Start shift");
        await driver.TapAsync("Work until 11:00", "ShiftStarted depot 9");
        Assert.Equal(16, driver.Visit.Service.Latest.DepotBikes);
        Assert.Equal(Town.At("11:00"), driver.Visit.Service.Latest.Vans[0].Duty?.To);
    }

    [Fact]
    public async Task A_planned_break_shows_in_the_route_and_is_offered_when_it_is_due()
    {
        var rule = new BreakRule(Minutes: 30, Town.Time("07:10"), Town.Time("09:00"));
        var van = new Van("van-1", Capacity: 10, [Town.Shift("07:00", "15:00") with { Break = rule }]);
        var town = new Town().Stock("A", 0).Definition with { Vans = [van] };
        await using var driver = await DriverOnFeed.OpenAsync(chromium, town);
        await driver.TapAsync("Start shift", "ShiftStarted depot 5");
        await driver.SeesAsync(driver.Visit.Region("Later stops"), "Break 07:10–07:40");
        var console = await driver.Visit.OpenOtherDeviceAsync(chromium, "/", width: 1440, height: 900);
        await console.GetByRole(AriaRole.Region, new() { Name = "Vans", Exact = true }).GetByText("van-1").ClickAsync();
        await Expect(console.Locator(".stops > li").Nth(1)).ToHaveTextAsync("Break07:10–07:40");

        await driver.TapAsync("Go", "Departed A 5");
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Arrived", "Arrived A 5");
        driver.Feed.Move("A", 5);
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Done", "Finished A 0");
        await driver.SeesAsync(driver.Card, "Time for your break");
        await driver.Feed.PassMinutesAsync(2);
        await driver.TapAsync("Start break", "BreakStarted A 0");

        await driver.SeesAsync(driver.Card, "On a breakUntil 07:40");
        await driver.AssertLoadAndStocksAsync(load: 0);
    }
}
