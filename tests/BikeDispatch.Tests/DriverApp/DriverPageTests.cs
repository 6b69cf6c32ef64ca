using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class DriverPageTests(Chromium chromium)
{
    [Fact]
    public async Task The_route_changes_when_a_station_empties()
    {
        await using var visit = await Visit.StartAsync(chromium, Visit.WithMarkupAsName(new Town().Definition, "B"));
        await visit.VanAsync("07:00", VanEventType.ShiftStarted, "depot", 5);
        await visit.Page.GotoAsync("/driver?van=van-1");
        var next = visit.Region("Next stop");
        await Expect(next).ToContainTextAsync("No stops for now");

        await visit.StatusAsync("07:04", "B", 0);
        await visit.ClockAsync("07:05");

        await Expect(next.GetByRole(AriaRole.Heading)).ToHaveTextAsync(Visit.Markup);
        await Expect(next).ToContainTextAsync("DROP OFF 5 bikes");
        await Expect(next).ToContainTextAsync("Arrive 07:14");
        await Expect(next).ToContainTextAsync("Empty now");
        await Expect(visit.Region("Later stops")).ToContainTextAsync("BACK TO DEPOT");
    }

    [Fact]
    public async Task The_buttons_put_a_whole_shift_on_the_bus()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Stock("A", 1).Stock("C", 10).Definition);
        await visit.Page.GotoAsync("/driver?van=van-1");

        await visit.TapAsync("Start shift", "ShiftStarted depot 5");
        await visit.TapAsync("Go", "Departed A 5");
        await Expect(visit.Region("Next stop")).ToContainTextAsync("Driving to");
        await visit.TapAsync("Arrived", "Arrived A 5");
        await visit.TapAsync("Done", "Finished A 1");

        await Expect(visit.Region("Next stop")).ToContainTextAsync("PICK UP 5 bikes");
        await visit.TapAsync("More");
        await visit.TapAsync("Arrived", "Arrived C 1");
        await visit.TapAsync("Done", "Finished C 6");
        await Expect(visit.Region("On board")).ToContainTextAsync("6 of 10");

        await Expect(visit.Region("Next stop")).ToContainTextAsync("Wait here until 14:47");
        await visit.ClockAsync("14:47");
        await Expect(visit.Region("Next stop")).Not.ToContainTextAsync("Wait here");
        await visit.TapAsync("Go", "Departed depot 6");
        await visit.TapAsync("Arrived", "Arrived depot 6");
        await visit.TapAsync("End shift");
        await visit.TapAsync("Hand in and end", "ShiftEnded depot 6");

        await Expect(visit.Region("Next stop")).ToContainTextAsync("Off duty");
        Assert.Equal([5, 5, 5, 5], visit.Service.Latest.Stations.Bikes);
        Assert.Equal(21, visit.Service.Latest.DepotBikes);
    }

    [Fact]
    public async Task A_double_tap_counts_once()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Stock("A", 1).Definition);
        await visit.Page.GotoAsync("/driver?van=van-1");
        await visit.TapAsync("Start shift", "ShiftStarted depot 5");

        await Expect(visit.Button("Go")).ToBeEnabledAsync();
        await visit.Button("Go").EvaluateAsync("button => { button.click(); button.click(); }");

        await Expect(visit.Region("Next stop")).ToContainTextAsync("Driving to");
        await visit.TapAsync("Arrived", "Departed A 5", "Arrived A 5");
    }

    [Fact]
    public async Task The_van_is_remembered_and_an_unknown_one_leads_to_the_list()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Van().Van(capacity: 15).Definition);
        await visit.Page.GotoAsync("/driver?van=van-9");
        await Expect(visit.Page.GetByText("There is no van “van-9”")).ToBeVisibleAsync();
        await visit.Page.GetByRole(AriaRole.Link, new() { Name = "van-2" }).ClickAsync();
        await Expect(visit.Region("Next stop")).ToContainTextAsync("7 bikes");

        await visit.Page.GotoAsync("/driver");

        await Expect(visit.Region("On board")).ToContainTextAsync("0 of 15");
        await visit.TapAsync("More");
        await visit.Page.GetByText("Change van").ClickAsync();
        await Expect(visit.Page.GetByRole(AriaRole.Link)).ToHaveCountAsync(2);
    }

    [Fact]
    public async Task The_page_follows_its_van_again_after_the_service_restarts()
    {
        await using var visit = await Visit.StartAsync(chromium, new Town().Definition);
        await visit.Page.GotoAsync("/driver?van=van-1");
        await visit.TapAsync("Start shift", "ShiftStarted depot 5");
        await Eventually.TrueAsync(() => visit.Service.Latest.Vans[0].State.Report.OnDuty);

        await visit.Service.RestartAsync();
        using var bus = await visit.Service.ConnectAsync();
        await bus.SendAsync(
            new VanEvent("after", Town.At("07:10").ToInstant(), "van-1", VanEventType.Arrived, "D", new Cargo(5))
        );

        await Expect(visit.Region("Next stop")).ToContainTextAsync("Station D");
        await Expect(visit.Page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Live");
    }
}
