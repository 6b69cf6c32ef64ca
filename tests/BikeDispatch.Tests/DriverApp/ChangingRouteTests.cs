using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>What the driver is told about the route, on a feed that lags.</summary>
[Collection<SharedBrowser>]
public class ChangingRouteTests(Chromium chromium)
{
    [Fact]
    public async Task A_stop_that_riders_have_fixed_is_skipped_with_one_tap()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("C", 0), "C");
        await driver.OrderNextAsync("D", bikes: 2);
        driver.Feed.Move("C", 5);
        await driver.Feed.PassMinutesAsync(3);
        await driver.SeesAsync(driver.Card, "Next: Station D");

        await driver.TapAsync("Skip to next stop", "Skipped C 5");

        await Expect(driver.Card).ToContainTextAsync("DROP OFF 2");
        await driver.AssertLoadAndStocksAsync(load: 5);
    }

    [Fact]
    public async Task Only_the_next_stop_chimes_and_the_banner_says_what_is_new()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("C", 0), "C");
        await driver.SeesAsync(driver.Card, "3 km · Arrive 07:13");
        await Expect(driver.Card).ToContainTextAsync(new Regex(@"Expect \d bikes? in 10 stands"));

        await driver.OrderNextAsync("D", bikes: -2);
        await Expect(driver.Visit.Region("Later stops")).ToContainTextAsync("Station D");
        Assert.Equal(0, await driver.CountChimesAsync());

        driver.Feed.Move("C", 1);
        await driver.Feed.PassMinutesAsync(2);
        await Expect(driver.Banner).ToContainTextAsync("DROP OFF 4 Was DROP OFF 5");
        Assert.Equal(1, await driver.CountChimesAsync());
    }

    [Fact]
    public async Task A_van_that_runs_late_at_the_end_of_its_shift_keeps_its_count()
    {
        var town = new Town().Stock("A", 0).Van(to: "07:20");
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, town, "A");

        await driver.Feed.PassMinutesAsync(17);
        await Expect(driver.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("07:17");
        await Expect(driver.Card).ToContainTextAsync("DROP OFF 5");
        await driver.TapAsync("Arrived", "Arrived A 5");
        driver.Feed.Move("A", 5);
        await driver.TapAsync("Done", "Finished A 0");

        await driver.AssertLoadAndStocksAsync(load: 0);
    }

    [Fact]
    public async Task With_no_signal_after_the_last_known_stop_the_page_asks_for_one()
    {
        var town = new Town().Stock("A", 0).Stock("C", 10);
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, town, "A");
        await driver.LoseSignalAsync();
        await driver.Feed.PassMinutesAsync(5);
        await driver.TapAsync("Arrived");
        driver.Feed.Move("A", 5);
        await driver.Feed.PassMinutesAsync(3);
        await driver.TapAsync("Done");

        await driver.SeesAsync(driver.Card, "More stops need a signal");
        var clock = (await driver.Page.Locator("header time").BoundingBoxAsync())!;
        var status = (await driver.Page.GetByText("2 taps to send").BoundingBoxAsync())!;
        Assert.True(clock.Y + clock.Height <= status.Y, "The status covers the clock.");

        await driver.RegainSignalAsync();
        await Expect(driver.Card).ToContainTextAsync("Station C");
        await driver.AssertLoadAndStocksAsync(load: 0);
    }

    [Fact]
    public async Task The_ways_out_are_in_Italian_too()
    {
        await using var driver = await DriverOnFeed.DrivingToAsync(chromium, new Town().Stock("C", 0), "C");
        var card = driver.Visit.Region("Prossima tappa");
        await driver.TapAsync("More");
        await driver.Page.GetByRole(AriaRole.Combobox).SelectOptionAsync("it");
        driver.Feed.Move("C", 5);
        await driver.Feed.PassMinutesAsync(3);
        await driver.SeesAsync(card, "NIENTE DA SPOSTARE");

        await driver.TapAsync("Ne hai già scaricate 5?", "Arrived C 5");
        await driver.SeesAsync(card, "Sei già a un'altra tappa?");
        await driver.Page.Context.SetOfflineAsync(true);
        await driver.TapAsync("Fatto");

        await driver.SeesAsync(card, "Per altre tappe serve la rete");
    }

    [Fact]
    public async Task The_search_ignores_accents_with_and_without_a_signal()
    {
        var town = new Town().Definition;
        var renamed = town.Stations.Select(each => each.Id == "B" ? each with { Name = "Università Łódź" } : each);
        await using var driver = await DriverOnFeed.OpenAsync(chromium, town with { Stations = [.. renamed] });
        var found = driver.Page.GetByRole(AriaRole.Dialog).Locator(".choices button");
        await driver.TapAsync("Start shift", "ShiftStarted depot 5");
        await driver.TapAsync("More");
        await driver.TapAsync("Unplanned stop");

        await driver.Page.GetByLabel("Station name").FillAsync("universita lodz");
        await Expect(found).ToHaveTextAsync(["Università Łódź 2 km"]);

        await driver.LoseSignalAsync();
        await driver.Page.GetByLabel("Station name").FillAsync("a lodz");
        await Expect(found).ToHaveTextAsync(["Università Łódź"]);
    }
}
