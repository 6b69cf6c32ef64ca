using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Runtime;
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
        await using var visit = await Visit.StartAsync(
            chromium,
            Visit.WithMarkupAsName(new Town().Stock("D", 10).Definition, "B"),
            1440,
            900
        );
        await visit.Page.GotoAsync("/");
        await Expect(await PointAtAsync(visit.Page, "full")).ToHaveTextAsync("Station DBikes: 10 · Free stands: 0");
        Assert.Null(await visit.Page.EvaluateAsync<float[]?>(FindFill, "empty"));

        await visit.StatusAsync("07:04", "B", 0);

        await Expect(await PointAtAsync(visit.Page, "empty"))
            .ToHaveTextAsync($"{Visit.Markup}Bikes: 0 · Free stands: 10");
        await Expect(visit.Region("Stations")).ToContainTextAsync("1 empty · 1 full");
        await Expect(visit.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("Synthetic city");
        await Expect(visit.Page.GetByRole(AriaRole.Banner)).ToContainTextAsync("07:04");

        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.UpAsync();
        await Expect(visit.Region("Station").GetByRole(AriaRole.Heading, new() { Level = 2 }))
            .ToHaveTextAsync(Visit.Markup);
        await Expect(visit.Page.Locator(".chosen")).ToHaveTextAsync(Visit.Markup);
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

        var row = visit.Region("Vans").GetByRole(AriaRole.Button);
        await Expect(row).ToContainTextAsync("Drop off 5 at Station C");
        await Expect(map.GetByText("van-1 · 5/10")).ToBeVisibleAsync();
        await Expect(map.Locator("path.route[d*=L]")).ToHaveCountAsync(1);
        await row.ClickAsync();
        await Expect(visit.Region("Van").GetByRole(AriaRole.Link)).ToHaveAttributeAsync("href", "/driver?van=van-1");
    }

    [Fact]
    public async Task A_crowd_of_vans_at_one_place_is_counted_on_the_map()
    {
        await using var visit = await OnDutyAsync(new Town().Van().Van().Van().Van().Van().Van().Definition);
        using var bus = await visit.Service.ConnectAsync();
        for (var van = 2; van <= 6; van++)
        {
            await bus.SendAsync(
                new VanEvent(
                    $"start-{van}",
                    Town.At("07:00").ToInstant(),
                    $"van-{van}",
                    VanEventType.ShiftStarted,
                    "depot",
                    Cargo.None
                )
            );
        }

        await Expect(visit.Page.Locator(".pin > :visible"))
            .ToHaveTextAsync(["Depot", "van-1 · 5/10", "van-2 · 0/10", "van-3 · 0/10", "3 more vans"]);
    }

    [Fact]
    public async Task The_keyboard_finds_a_station_and_opens_its_panel()
    {
        await using var visit = await OnDutyAsync(new Town().Stock("C", 0).Definition);
        await Expect(Rows(visit).First).ToContainTextAsync("Station C");

        await visit.Page.Keyboard.PressAsync("/");
        await visit.Page.Keyboard.TypeAsync("nowhere");
        await Expect(visit.Region("Stations")).ToContainTextAsync("No station matches");
        await visit.Page.GetByRole(AriaRole.Searchbox).FillAsync("c STAT");
        await Expect(Rows(visit)).ToHaveCountAsync(1);
        await visit.Page.Keyboard.PressAsync("ArrowDown");
        await visit.Page.Keyboard.PressAsync("Enter");

        var panel = visit.Region("Station");
        await Expect(panel).ToBeFocusedAsync();
        await Expect(panel.GetByRole(AriaRole.Definition)).ToHaveTextAsync(["0", "10", "0"]);
        await Expect(panel.GetByRole(AriaRole.Listitem)).ToContainTextAsync("van-1Drop off 5");
        await visit.StatusAsync("07:02", "C", 3);
        // The 3 reported, and the 5 that the van brings.
        await Expect(panel.GetByRole(AriaRole.Figure)).ToContainTextAsync("Expected at 08:15: 8");
        await visit.Page.Keyboard.PressAsync("Escape");
        await Expect(Rows(visit)).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_station_that_is_out_of_service_can_be_opened_to_vans()
    {
        await using var visit = await OnDutyAsync(new Town().Stock("C", 0).Definition);
        var vans = visit.Page.Locator(".vans");
        await OpenAsync(visit, "Station C");
        await Expect(visit.Button("Open station")).ToBeHiddenAsync();
        await visit.SendAsync(TestMessages.Status("07:02", "C", 0) with { InService = false });
        await visit.SendAsync(TestMessages.Clock("07:02"));
        await Expect(vans).Not.ToContainTextAsync("at Station C");

        await OverrideAsync(visit, "Open station", "Applied: Open Station C");
        await Expect(vans).ToContainTextAsync("at Station C");
        await Expect(visit.Button("Open station")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task Overrides_at_a_station_change_the_plan()
    {
        await using var visit = await OnDutyAsync(new Town().Stock("C", 0).Definition);
        var vans = visit.Page.Locator(".vans");
        await Expect(vans).ToContainTextAsync("at Station C");

        await OpenAsync(visit, "Station C");
        await OverrideAsync(visit, "Close station", "Applied: Close Station C");
        await Expect(vans).Not.ToContainTextAsync("at Station C");
        await OverrideAsync(visit, "Open station", "Applied: Open Station C");
        await Expect(vans).ToContainTextAsync("at Station C");

        await OpenAsync(visit, "Station A");
        await visit.Page.Locator("[name=priority]").SelectOptionAsync("4");
        await OverrideAsync(visit, "Set priority", "Applied: Priority 4 for Station A");
        await Expect(visit.Region("Stations")).ToContainTextAsync("priority 4");
        await visit.Page.GetByLabel("Task").SelectOptionAsync("-1");
        await visit.Page.GetByRole(AriaRole.Spinbutton).FillAsync("2");
        await OverrideAsync(visit, "Send van", "Applied: Send van-1 to Station A");
        await Expect(vans).ToContainTextAsync("Pick up 2 at Station A");

        await visit.Button("Close").ClickAsync();
        await vans.GetByRole(AriaRole.Button).ClickAsync();
        await OverrideAsync(visit, "Cancel order", "Applied: Cancel the order to van-1");
        await Expect(vans).ToContainTextAsync("at Station C");
    }

    [Fact]
    public async Task A_van_takes_a_note_and_changes_of_shift_and_a_rejection_gives_its_reason()
    {
        await using var visit = await OnDutyAsync(new Town().Definition);
        await visit.Region("Vans").GetByRole(AriaRole.Button).ClickAsync();
        var panel = visit.Region("Van");

        await panel.GetByRole(AriaRole.Textbox, new() { Name = "Note" }).FillAsync(Visit.Markup);
        await OverrideAsync(visit, "Send note", "Applied: Note to van-1");
        await Expect(panel).ToContainTextAsync($"07:00 · {Visit.Markup}");

        await panel.Locator("[name=to]").FillAsync("15:00");
        await OverrideAsync(visit, "Add shift", "Rejected: Shift for van-1");
        Assert.Matches(@"15:00–15:00\. \S+", await visit.Region("Answers").InnerTextAsync());
        await panel.Locator("[name=to]").FillAsync("17:30");
        await OverrideAsync(visit, "Add shift", "Applied: Shift for van-1");
        await Expect(panel).ToContainTextAsync("07:00–17:30");

        await visit.Button("End shift now").ClickAsync();
        await OverrideAsync(visit, "Yes, end it", "Applied: End the shift of van-1");
        await Expect(panel).Not.ToContainTextAsync("07:00–17:30");
        await visit.Page.GetByLabel("Today's weather").SelectOptionAsync("rainy");
        await Expect(visit.Region("Answers")).ToContainTextAsync("Applied: Today's weather is rainy");
    }

    [Theory]
    [InlineData(360, 640, ColorScheme.Dark)]
    [InlineData(820, 1180, ColorScheme.Light)]
    [InlineData(1440, 900, ColorScheme.Light)]
    [InlineData(1440, 900, ColorScheme.Dark)]
    public async Task Every_view_is_accessible_and_shows_names_as_text(int width, int height, ColorScheme scheme)
    {
        await using var visit = await OnDutyAsync(
            Visit.WithMarkupAsName(new Town().Stock("C", 0).Definition, "C"),
            width,
            height
        );
        await visit.Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await visit.ClockAsync("10:00");

        await Expect(visit.Region("Alerts")).ToContainTextAsync($"{Visit.Markup} is empty.Since 07:00");
        await Expect(visit.Region("Vans")).ToContainTextAsync(Visit.Markup);
        await Expect(visit.Region("Today so far").GetByRole(AriaRole.Definition).First).Not.ToHaveTextAsync("–");
        await CheckAsync();

        await OpenAsync(visit, Visit.Markup);
        await Expect(visit.Page.GetByRole(AriaRole.Figure)).ToBeVisibleAsync();
        await OverrideAsync(visit, "Send van", $"Send van-1 to {Visit.Markup}");
        await CheckAsync();

        await visit.Page.Keyboard.PressAsync("Escape");
        await visit.Region("Vans").GetByRole(AriaRole.Button).ClickAsync();
        await Expect(visit.Region("Van")).ToContainTextAsync($"Sent to {Visit.Markup}");
        await CheckAsync();

        await visit.Page.Keyboard.PressAsync("Escape");
        await visit.Button("Past days").ClickAsync();
        await Expect(visit.Page.GetByRole(AriaRole.Dialog)).ToContainTextAsync("No day has ended yet");
        await CheckAsync();

        async Task CheckAsync()
        {
            await Expect(visit.Page.Locator("img[src=x]")).ToHaveCountAsync(0);
            await PageAudit.PassAsync(visit.Page);
        }
    }

    [Fact]
    public async Task A_day_that_has_ended_is_listed_and_exported()
    {
        await using var visit = await OnDutyAsync(new Town().Stock("C", 0).Definition);
        using var bus = await visit.Service.ConnectAsync();
        await bus.SendAsync(new ClockTick("tomorrow", Town.At("01:00", day: 1).ToInstant()));

        await visit.Button("Past days").ClickAsync();

        await Expect(visit.Page.GetByRole(AriaRole.Rowheader)).ToContainTextAsync("14 May 2025");
        await PageAudit.PassAsync(visit.Page);
        var export = await visit.Page.RunAndWaitForDownloadAsync(() => visit.Page.GetByText("Export CSV").ClickAsync());
        Assert.Contains(
            "2025-05-14",
            await File.ReadAllTextAsync(await export.PathAsync(), TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public async Task A_visitor_who_is_not_signed_in_is_led_to_the_sign_in()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.RouteAsync("**/{api,hub}/*", route => route.FulfillAsync(new() { Status = 401 }));
        await visit.Page.RouteAsync("**/signin", route =>
            route.FulfillAsync(new() { ContentType = "text/html", Body = "Sign in" })
        );

        await visit.Page.GotoAsync("/", new() { WaitUntil = WaitUntilState.Commit });

        await Expect(visit.Page).ToHaveURLAsync("/signin");
    }

    [Fact]
    public async Task A_failed_call_says_what_to_do_and_a_refused_one_leads_to_the_sign_in()
    {
        await using var visit = await OnDutyAsync(new Town().Definition);
        var status = 500;
        await visit.Page.RouteAsync("**/api/station?*", route => route.FulfillAsync(new() { Status = status }));
        await visit.Page.RouteAsync("**/signin", route =>
            route.FulfillAsync(new() { ContentType = "text/html", Body = "Sign in" })
        );

        await OpenAsync(visit, "Station A");
        await Expect(visit.Region("Station")).ToContainTextAsync("Check that the service runs");

        status = 401;
        await Expect(visit.Page).ToHaveURLAsync("/signin");
    }

    private static ILocator Rows(Visit visit) => visit.Region("Stations").GetByRole(AriaRole.Button);

    private static Task OpenAsync(Visit visit, string station) =>
        Rows(visit).Filter(new() { HasText = station }).ClickAsync();

    private static async Task OverrideAsync(Visit visit, string button, string answer)
    {
        await visit.Button(button).ClickAsync();
        await Expect(visit.Region("Answers")).ToContainTextAsync(answer);
    }

    private async Task<Visit> OnDutyAsync(CityDefinition city, int width = 1440, int height = 900)
    {
        var visit = await Visit.StartAsync(chromium, city, width, height);
        await visit.VanAsync("07:00", VanEventType.ShiftStarted, "depot", 5);
        await visit.Page.GotoAsync("/");
        return visit;
    }

    private static async Task<ILocator> PointAtAsync(IPage page, string fill)
    {
        var point = await (await page.WaitForFunctionAsync(FindFill, fill)).JsonValueAsync<float[]>();
        await page.Mouse.MoveAsync(point[0], point[1]);
        return page.GetByRole(AriaRole.Tooltip);
    }
}
