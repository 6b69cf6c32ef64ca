using System.Text.RegularExpressions;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class ConsoleFinesTests(Chromium chromium)
{
    [Fact]
    public async Task A_pair_that_is_out_counts_down_once_and_then_shows_its_fine()
    {
        var town = Visit.WithMarkupAsName(new Town().Rule("Pairs", new RuleScope.Nearest(1)).Definition, "B");
        await using var visit = await OpenAsync(town);
        var fines = visit.Region("Fines");
        var row = fines.GetByRole(AriaRole.Listitem);
        await Expect(fines).ToContainTextAsync("No fine is running or due.");

        await visit.StatusAsync("07:05", "A", 0);
        await visit.StatusAsync("07:10", "B", 0);
        await visit.ClockAsync("07:30");
        await Expect(row).ToContainTextAsync($"Station A + {Visit.Markup}Pairs · empty since 07:10 · 120 an hour");
        await Expect(row).ToContainTextAsync("fine in 40 min");

        await visit.StatusAsync("08:25", "C", 0);
        await Expect(row).ToContainTextAsync(["fine in 1 h", "30 today"]);
        await Expect(fines).ToContainTextAsync("1 running, at 120 an hour");
        await Expect(visit.Region("Today so far")).ToContainTextAsync("Fines30");
        await PageAudit.PassAsync(visit.Page);

        await row.First.ClickAsync();
        await Expect(visit.Region("Station").GetByRole(AriaRole.Heading, new() { Level = 2 }))
            .ToHaveTextAsync("Station C");
    }

    [Theory]
    [InlineData("07:30", @"van-1 at 07:\d\d, in time", "fine in 30 min")]
    [InlineData("07:59", @"van-1 at 08:\d\d, \d+ min too late", "fine in 1 min")]
    public async Task The_card_and_the_stations_panel_say_whether_a_van_beats_the_fine(
        string sentAt,
        string arrival,
        string countdown
    )
    {
        await using var visit = await OpenAsync(new Town().Rule("Alone", new RuleScope.Nearest(0)).Definition);
        await visit.StatusAsync("07:00", "D", 0);
        await visit.VanAsync(sentAt, VanEventType.ShiftStarted, Depot.Id, load: 5);
        await visit.SendAsync(
            new Override("order", Town.At(sentAt).ToInstant(), OverrideType.SendNext)
            {
                Van = "van-1",
                Place = "D",
                Bikes = 3,
            }
        );

        var card = visit.Region("Fines").GetByRole(AriaRole.Listitem);
        await Expect(card).ToContainTextAsync(new Regex(arrival));
        await card.ClickAsync();
        await Expect(visit.Region("Station")).ToContainTextAsync(new Regex(arrival + countdown));
        await PageAudit.PassAsync(visit.Page);
    }

    [Fact]
    public async Task Hundreds_of_clusters_are_counted_and_shown_a_page_at_a_time()
    {
        var town = new Town().Stock("A", 0).Rule("Alone", new RuleScope.Nearest(0)).Definition;
        var stations = Enumerable.Range(0, 300).Select(number => town.Stations[0] with { Id = $"{number}" });
        await using var visit = await OpenAsync(town with { Stations = [.. stations], Vans = [] });
        var fines = visit.Region("Fines");
        await Expect(fines).ToContainTextAsync("300 due");
        await Expect(fines).ToContainTextAsync("No van planned");
        await Expect(fines.GetByRole(AriaRole.Listitem)).ToHaveCountAsync(2);

        await fines.GetByText("Show more").ClickAsync();
        await Expect(fines.GetByRole(AriaRole.Listitem)).ToHaveCountAsync(22);
        await fines.GetByText("Show fewer").ClickAsync();
        await Expect(fines.GetByRole(AriaRole.Listitem)).ToHaveCountAsync(2);
    }

    [Fact]
    public async Task A_city_with_no_rules_shows_no_fines()
    {
        await using var visit = await OpenAsync(new Town().Stock("A", 0).Definition);

        await Expect(visit.Region("Today so far")).ToContainTextAsync("Bikes moved0");
        await Expect(visit.Page.GetByText("Fines")).ToHaveCountAsync(0);
    }

    private async Task<Visit> OpenAsync(CityDefinition city)
    {
        var visit = await Visit.StartAsync(chromium, city, width: 1440, height: 900);
        await visit.Page.GotoAsync("/");
        return visit;
    }
}
