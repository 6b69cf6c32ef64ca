using BikeDispatch.Messages;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class ConsoleTests(Chromium chromium)
{
    /// <summary>Where on the page the stations' canvas first has a fill's colour, or null.</summary>
    private const string FindFill = """
        fill => {
          const canvas = document.querySelector("canvas.stations");
          if (!canvas) return null;
          const colour = getComputedStyle(canvas).getPropertyValue(`--fill-${fill}`);
          const [r, g, b] = colour.match(/\w\w/g).map(hex => parseInt(hex, 16));
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          const { left, top } = canvas.getBoundingClientRect();
          for (let at = 0; at < data.length; at += 4)
            if (data[at] === r && data[at + 1] === g && data[at + 2] === b)
              return [left + (at / 4) % canvas.width, top + at / 4 / canvas.width];
          return null;
        }
        """;

    [Fact]
    public async Task The_map_shows_stations_by_fill_and_their_names_as_text()
    {
        await using var visit = await Visit.StartAsync(chromium, Visit.WithMarkupAsName(new Town().Stock("D", 10).Definition, "B"), 1440, 900);
        await visit.Page.GotoAsync("/");
        await Expect(await PointAtAsync(visit.Page, "full")).ToHaveTextAsync("Station DBikes: 10 · Free stands: 0");
        Assert.Null(await visit.Page.EvaluateAsync<float[]?>(FindFill, "empty"));

        await visit.StatusAsync("07:04", "B", 0);

        await Expect(await PointAtAsync(visit.Page, "empty")).ToHaveTextAsync($"{Visit.Markup}Bikes: 0 · Free stands: 10");
        await Expect(visit.Page.GetByRole(AriaRole.Definition)).ToHaveTextAsync(["1", "1", "20", "20"]);
        await Expect(visit.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("Synthetic city");
        await Expect(visit.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("07:04");
    }

    [Fact]
    public async Task A_van_on_duty_shows_with_its_route_and_links_to_its_driver_page()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Stock("C", 0).Definition, 1440, 900);
        await visit.Page.GotoAsync("/");
        var map = visit.Region("Map of stations and vans");
        await Expect(map.GetByText("Depot")).ToBeVisibleAsync();
        await Expect(map.GetByText("van-1")).ToBeHiddenAsync();

        await visit.VanAsync("07:00", VanEventType.ShiftStarted, "depot", 5);
        await visit.VanAsync("07:00", VanEventType.Departed, "C", 5);
        await visit.ClockAsync("07:06");

        var row = visit.Region("Vans").GetByRole(AriaRole.Link);
        await Expect(row).ToContainTextAsync("Drop off 5 at Station C");
        await Expect(map.GetByText("van-1")).ToBeVisibleAsync();
        await Expect(map.Locator("path.route[d*=L]")).ToHaveCountAsync(1);
        await row.ClickAsync();
        await Expect(visit.Button("Arrived")).ToBeVisibleAsync();
    }

    private static async Task<ILocator> PointAtAsync(IPage page, string fill)
    {
        var point = await (await page.WaitForFunctionAsync(FindFill, fill)).JsonValueAsync<float[]>();
        await page.Mouse.MoveAsync(point[0], point[1]);
        return page.GetByRole(AriaRole.Tooltip);
    }
}
