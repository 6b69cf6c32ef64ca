using BikeDispatch.Tests.Host.Adapters.Gbfs;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class ConsoleDemandTests(Chromium chromium)
{
    [Fact]
    public async Task The_console_says_what_the_nightly_refit_did()
    {
        SetDefaultExpectTimeout((float)Host.RunningService.Patience.TotalMilliseconds);
        await using var served = await ServedFeed.CreateAsync();
        await served.StartAsync();
        await served.PlayToMorningAsync(day: 0);
        await using var browser = await chromium.Browser.NewContextAsync();
        var page = await browser.NewPageAsync();
        await page.GotoAsync(served.Command.Http.BaseAddress!.ToString());
        var demand = page.GetByRole(AriaRole.Region, new() { Name = "Demand model" });
        await Expect(demand).ToContainTextAsync("A flat guess");
        await Expect(demand).ToContainTextAsync("A new model needs 3 whole days");

        await served.PlayToMorningAsync(day: 3);
        await Expect(demand).ToContainTextAsync("Learnt by the service");
        await Expect(demand).ToContainTextAsync("A new model is in use");
        await Expect(page.GetByText("No demand model yet")).ToBeHiddenAsync();
        await PageAudit.PassAsync(page);
    }
}
