using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>A driver who taps late or not at all, on a feed that lags.</summary>
[Collection<SharedBrowser>]
public class ForgottenTapTests(Chromium chromium)
{
    [Fact]
    public async Task Work_before_Arrived_is_recorded_as_the_card_said()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("A", 0), "A");
        await driver.Feed.PassMinutesAsync(6);
        driver.Feed.Move("A", 5);
        await driver.Feed.PassMinutesAsync(3);

        await driver.TapAsync("Arrived", "Arrived A 5");
        await driver.SeesAsync(driver.Card, "Not started? Move none");
        await driver.TapAsync("Done", "Finished A 0");

        await driver.AssertLoadAndStocksAsync(load: 0);
    }

    [Fact]
    public async Task An_early_driver_whose_own_work_shrank_the_count_gets_it_back()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("D", 0), "D");
        await driver.Feed.PassMinutesAsync(9);
        driver.Feed.Move("D", 3);
        await driver.Feed.PassMinutesAsync(2);
        driver.Feed.Move("D", 2);
        await driver.SeesAsync(driver.Banner, "DROP OFF 2 Was DROP OFF 5");

        await driver.Page.ReloadAsync();
        await driver.TapAsync("Arrived", "Arrived D 5");
        await driver.SeesAsync(driver.Card, "Already dropped off 5?");
        await driver.TapAsync("Already dropped off 5?");
        await driver.TapAsync("Done", "Finished D 0");

        await driver.AssertLoadAndStocksAsync(load: 0);
    }

    [Fact]
    public async Task An_early_driver_who_left_nothing_to_move_need_not_skip()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("D", 10), "D");
        await driver.Feed.PassMinutesAsync(9);
        driver.Feed.Move("D", -5);
        await driver.Feed.PassMinutesAsync(2);
        await driver.SeesAsync(driver.Card, "NOTHING TO MOVE");

        await driver.TapAsync("Already picked up 5?", "Arrived D 5");
        await driver.TapAsync("Done", "Finished D 10");

        await driver.AssertLoadAndStocksAsync(load: 10);
    }

    [Fact]
    public async Task A_driver_who_forgot_Done_goes_on_at_the_next_stop_with_no_signal()
    {
        await using var driver = await AtSecondStopWithoutDoneAsync();
        await driver.LoseSignalAsync();

        await driver.TapAsync("Already at another stop?");
        await driver.SeesAsync(driver.Page.GetByRole(AriaRole.Dialog), "Station A counts as done: DROP OFF 5");
        await driver.TapAsync("Station B PICK UP 3");
        driver.Feed.Move("B", -3);
        await driver.TapAsync("Done");
        await driver.RegainSignalAsync();

        await driver.AssertLoadAndStocksAsync(load: 3);
        Assert.Equal(2, driver.Report.Work.Stops);
    }

    [Fact]
    public async Task A_stop_that_left_the_route_before_a_late_Done_is_still_offered()
    {
        await using var driver = await AtSecondStopWithoutDoneAsync();
        await driver.CancelOrderAsync();
        await driver.TapAsync("Done", "Finished A 0");

        await driver.SeesAsync(driver.Card, "Already at another stop?");
        await driver.TapAsync("Already at another stop?");
        await driver.TapAsync("Station B PICK UP 3", "Arrived B 0");
        driver.Feed.Move("B", -3);
        await driver.TapAsync("Done", "Finished B 3");

        await driver.AssertLoadAndStocksAsync(load: 3);
    }

    [Fact]
    public async Task A_shared_position_offers_Arrived_and_Done_at_the_right_moment()
    {
        var town = new Town().Stock("A", 0).Definition;
        await using var driver = await DriverOnFeed.OpenAsync(chromium, town);
        Task DriveToAsync(Cities.Position position) =>
            driver.Page.Context.SetGeolocationAsync(
                new() { Latitude = (float)position.Lat, Longitude = (float)position.Lon }
            );
        await driver.Page.Context.GrantPermissionsAsync(["geolocation"]);
        await DriveToAsync(town.Depot.Position);
        await driver.TapAsync("Start shift", "ShiftStarted depot 5");
        await driver.TapAsync("More");
        await driver.Page.GetByRole(AriaRole.Switch, new() { Name = "Share my position" }).ClickAsync();
        await driver.TapAsync("Close");

        // The driver forgets Go, and then Done.
        await driver.Feed.PassMinutesAsync(5);
        await DriveToAsync(town.Stations[0].Position);
        await driver.SeesAsync(driver.Card, "There? Tap Arrived");
        await driver.TapAsync("Arrived", "Arrived A 5");
        await driver.OrderNextAsync("B", bikes: -3);
        driver.Feed.Move("A", 5);
        await driver.Feed.PassMinutesAsync(5);
        await DriveToAsync(town.Stations[1].Position);
        await driver.SeesAsync(driver.Card, "Left? Tap Done");
        Assert.Equal(2, await driver.CountChimesAsync());
        await driver.TapAsync("Already at Station B?", "Arrived B 0");
        driver.Feed.Move("B", -3);
        await driver.TapAsync("Done", "Finished B 3");

        await driver.AssertLoadAndStocksAsync(load: 3);
    }

    private async Task<DriverOnFeed> AtSecondStopWithoutDoneAsync()
    {
        var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("A", 0), "A");
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Arrived", "Arrived A 5");
        await driver.OrderNextAsync("B", bikes: -3);
        await Expect(driver.Visit.Region("Later stops")).ToContainTextAsync("Station B");
        driver.Feed.Move("A", 5);
        await driver.Feed.PassMinutesAsync(8);
        return driver;
    }
}
