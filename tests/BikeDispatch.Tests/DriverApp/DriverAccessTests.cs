using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

/// <summary>Whether every driver can use the page: in gloves, in Italian, on a thin connection.</summary>
[Collection<SharedBrowser>]
public class DriverAccessTests(Chromium chromium)
{
    private const string Findings = """
        async () => {
          const { violations } = await axe.run();
          const small = [...document.querySelectorAll("a, button, input, select")].filter((target) => {
            const { width, height } = target.getBoundingClientRect();
            return Math.min(width, height) < 48;
          });
          return [
            ...violations
              .filter(({ impact }) => ["serious", "critical"].includes(impact))
              .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
            ...small.map((target) => `under 48 px: ${target.outerHTML}`),
            ...[...document.querySelectorAll("img[src=x]")].map(() => "a name was taken for HTML"),
          ];
        }
        """;

    [Theory]
    [InlineData(ColorScheme.Light)]
    [InlineData(ColorScheme.Dark)]
    public async Task Each_screen_passes_axe_has_large_targets_and_shows_names_as_text(ColorScheme scheme)
    {
        await using var visit = await Visit.StartAsync(
            chromium,
            Visit.WithMarkupAsName(new Town().Stock("A", 1).Definition, "A")
        );
        var page = visit.Page;
        await page.EmulateMediaAsync(new() { ColorScheme = scheme });
        await page.AddInitScriptAsync(scriptPath: AxePath());
        async Task CheckAsync(string text)
        {
            await Expect(page.GetByText(text).Last).ToBeVisibleAsync();
            Assert.Equal("", string.Join('\n', await page.EvaluateAsync<string[]>(Findings)));
        }

        await page.GotoAsync("/driver");
        await CheckAsync("Which van");
        await page.GetByRole(AriaRole.Link).ClickAsync();
        await CheckAsync("Off duty");
        await visit.TapAsync("Start shift");
        await CheckAsync(Visit.Markup);
        await visit.TapAsync("Skip");
        await CheckAsync($"Why skip {Visit.Markup}?");
        await visit.TapAsync("Close");
        await visit.TapAsync("More");
        await CheckAsync("Share my position");
        await visit.TapAsync("Unplanned stop");
        await CheckAsync($"{Visit.Markup} 1 km");
        await page.GetByRole(AriaRole.Button, new() { Name = Visit.Markup }).ClickAsync();
        using var bus = await visit.Service.ConnectAsync();
        await bus.SendAsync(
            new Override("note", Town.At("07:00").ToInstant(), OverrideType.Note)
            {
                Van = "van-1",
                Text = $"See {Visit.Markup}",
            }
        );
        await CheckAsync($"See {Visit.Markup}");
        await visit.TapAsync("OK");
        await page.Context.SetOfflineAsync(true);
        await CheckAsync("No signal");
    }

    [Fact]
    public async Task The_first_load_is_at_most_150_kB()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.GotoAsync("/driver?van=van-1");
        await Expect(visit.Region("Route map")).ToBeVisibleAsync();

        var bytes = await visit.Page.EvaluateAsync<int>(
            "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
        );

        TestContext.Current.TestOutputHelper?.WriteLine($"{bytes} bytes");
        Assert.InRange(bytes, 20_000, 150_000);
    }

    [Fact]
    public async Task The_language_is_remembered()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.GotoAsync("/driver?van=van-1");
        await visit.TapAsync("More");
        await visit.Page.GetByRole(AriaRole.Combobox).SelectOptionAsync("it");
        await Expect(visit.Button("Inizia il turno")).ToBeVisibleAsync();

        await visit.Page.ReloadAsync();

        await Expect(visit.Region("Prossima tappa")).ToContainTextAsync("Fuori turno");
        await Expect(visit.Page.Locator("html")).ToHaveAttributeAsync("lang", "it");
    }

    [Fact]
    public async Task A_shared_position_reaches_the_service()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.Context.GrantPermissionsAsync(["geolocation"]);
        await visit.Page.Context.SetGeolocationAsync(new() { Latitude = 45.01f, Longitude = 10 });
        await visit.Page.GotoAsync("/driver?van=van-1");
        await visit.TapAsync("Start shift", "ShiftStarted depot 5");
        await visit.TapAsync("More");

        await visit.Page.GetByRole(AriaRole.Switch, new() { Name = "Share my position" }).ClickAsync();

        await Eventually.TrueAsync(() => visit.Service.Latest.Vans[0].State.Report.Position is not null);
    }

    [Theory]
    [InlineData(401)]
    [InlineData(403)]
    public async Task A_refused_link_says_whom_to_ask(int status)
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.RouteAsync("**/api/vans", route => route.FulfillAsync(new() { Status = status }));

        await visit.Page.GotoAsync("/driver?van=van-1");

        await Expect(visit.Page.GetByRole(AriaRole.Status))
            .ToHaveTextAsync("This link is no longer valid. Ask the dispatcher for a new one.");
    }

    private static string AxePath()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Directory.Exists(Path.Combine(folder.FullName, "Dispatcher.DriverApp")))
            folder = folder.Parent!;
        return Path.Combine(folder.FullName, "Dispatcher.DriverApp", "node_modules", "axe-core", "axe.min.js");
    }
}
