using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class MapCreditTests(Chromium chromium)
{
    [Theory]
    [InlineData("/")]
    [InlineData("/driver?van=van-1")]
    public async Task The_credit_links_to_OpenStreetMaps_copyright_and_is_otherwise_text(string page)
    {
        var credit = $"{MapTiles.OpenStreetMap.Attribution} {Visit.Markup}";
        // The tiles are asked of the service itself, so that no other host is called.
        var service = await RunningService.StartAsync(new Town().Stock("A", 1).Forecast());
        var tiles = new MapTiles($"{service.Address}tiles/{{z}}/{{x}}/{{y}}.png", credit);
        await service.RestartAsync(settings => settings with { Web = settings.Web with { Tiles = tiles } });
        await using var visit = await Visit.StartAsync(chromium, service, width: page == "/" ? 1280 : 360);
        await visit.VanAsync("07:00", VanEventType.ShiftStarted, "depot", 5);
        await visit.Page.GotoAsync(page);

        var link = visit.Page.GetByRole(AriaRole.Link, new() { Name = "OpenStreetMap" });
        await Expect(link).ToHaveAttributeAsync("href", "https://www.openstreetmap.org/copyright");
        await Expect(visit.Page.Locator(".map-credit")).ToHaveTextAsync(credit);
    }
}
