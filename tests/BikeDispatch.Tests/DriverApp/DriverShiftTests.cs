using BikeDispatch.Beliefs;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace BikeDispatch.Tests.DriverApp;

[Collection<SharedBrowser>]
public class DriverShiftTests(Chromium chromium)
{
    [Fact]
    public async Task A_whole_shift_leaves_the_loads_and_stocks_right()
    {
        await using var visit = await Visit.StartAsync(
            chromium,
            new Town().Stock("A", 10).Stock("B", 0).Stock("C", 0).Definition
        );
        var page = visit.Page;
        var next = visit.Region("Next stop");
        var load = visit.Region("On board");
        await page.GotoAsync("/driver?van=van-1");

        // The van leaves with one bike fewer than asked.
        await visit.TapAsync("On board: one fewer");
        await visit.TapAsync("Start shift", "ShiftStarted depot 4");
        await Expect(next).ToContainTextAsync("PICK UP 5 bikes");
        await visit.TapAsync("Go", "Departed A 4");
        await visit.TapAsync("Arrived", "Arrived A 4");

        // A wrong tap is undone. The station reports the same four bikes as the corrected count, and they count once.
        await visit.TapAsync("PICK UP: one fewer");
        await visit.TapAsync("PICK UP: one fewer");
        await visit.TapAsync("Done", "Finished A 7");
        await visit.TapAsync("Undo", "Undone A 4");
        await Expect(load).ToContainTextAsync("4 of 10");
        await visit.TapAsync("PICK UP: one more");
        await visit.StatusAsync("07:09", "A", 6);
        await visit.TapAsync("Done", "Finished A 8");
        await Expect(next).ToContainTextAsync("Station B");
        Assert.Equal([6, 0, 0, 5], visit.Service.Latest.Stations.Bikes);

        await visit.TapAsync("Skip");
        await visit.TapAsync("No parking", "Skipped B 8");
        await Expect(next).ToContainTextAsync("Station C");
        await visit.TapAsync("More");
        await visit.TapAsync("Take a break");
        await Eventually.TrueAsync(() => visit.Service.Latest.Vans[0].State.Report.Phase == VanPhase.OnBreak);
        await visit.TapAsync("End break");
        await Expect(next).ToContainTextAsync("DROP OFF 5 bikes");

        // A whole stop is worked with no signal, through a reload and a restart of the service.
        await page.EvaluateAsync("async () => { await navigator.serviceWorker.ready; }");
        await page.Context.SetOfflineAsync(true);
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("No signal");
        await visit.TapAsync("Go");
        await visit.TapAsync("Arrived");
        await visit.TapAsync("DROP OFF: one more");
        await visit.TapAsync("Broken, collected: one more");
        await page.ReloadAsync();
        await visit.TapAsync("Done");
        await page.ReloadAsync();
        await Expect(load).ToContainTextAsync("2 of 10 + 1 broken");
        await Expect(page.GetByRole(AriaRole.Banner)).ToContainTextAsync("min old · 3 taps to send");
        Assert.Equal(8, visit.Service.Latest.Vans[0].State.Report.Cargo.Bikes);

        await visit.Service.RestartAsync();
        using var bus = await visit.Service.ConnectAsync();
        await page.Context.SetOfflineAsync(false);
        foreach (var expected in new[] { "Departed C 8", "Arrived C 8", "Finished C 2" })
        {
            var heard = await bus.NextAsync(TopicKind.VanEvents, (topic, payload) =>
                MessageJson.Read(topic, payload).Message as VanEvent
            );
            Assert.Equal(expected, $"{heard.Type} {heard.Place} {heard.Cargo.Bikes}");
        }
        await Eventually.TrueAsync(() => visit.Service.Latest.Vans[0].State.Report.Cargo is { Bikes: 2, Broken: 1 });

        // The dispatcher's order is announced, and the large button stays where it was.
        var before = await page.Locator("footer .main").BoundingBoxAsync();
        var at = Town.At("07:30").ToInstant();
        await bus.SendAsync(
            new Override("order", at, OverrideType.SendNext)
            {
                Van = "van-1",
                Place = "D",
                Bikes = -2,
            }
        );
        await Expect(next).ToContainTextAsync("Sent by the dispatcher");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("New next stop Station D");
        Assert.Equivalent(before, await page.Locator("footer .main").BoundingBoxAsync());
        await visit.TapAsync("Go");
        await visit.TapAsync("Arrived");
        await visit.TapAsync("Done");

        await visit.TapAsync("More");
        await visit.TapAsync("Unplanned stop");
        await page.GetByLabel("Station name").FillAsync("Station A");
        await page.GetByRole(AriaRole.Button, new() { Name = "Station A" }).ClickAsync();
        await Eventually.TrueAsync(() =>
            visit.Service.Latest.Vans[0].State.Report is { Phase: VanPhase.Working, Place.Index: 0 }
        );
        await visit.TapAsync("Drop off instead");
        await visit.TapAsync("DROP OFF: one more");
        await visit.TapAsync("Done");

        await visit.TapAsync("More");
        await visit.TapAsync("End shift");
        await visit.TapAsync("Hand in and end");
        await Expect(next).ToContainTextAsync("Off duty");
        await Eventually.TrueAsync(() =>
            visit.Service.Latest.Vans[0].State.Report is { Phase: VanPhase.OffDuty, Cargo: { Bikes: 0, Broken: 0 } }
        );
        Assert.Equal([7, 0, 6, 3], visit.Service.Latest.Stations.Bikes);
        Assert.Equal(19, visit.Service.Latest.DepotBikes);
    }

    [Fact]
    public async Task A_refused_tap_is_shown_and_the_later_ones_count()
    {
        var town = new Town().Stock("A", 1).Definition;
        await using var visit = await Visit.StartAsync(chromium, town);
        await visit.Page.GotoAsync("/driver?van=van-1");
        await visit.TapAsync("Start shift", "ShiftStarted depot 5");
        await visit.TapAsync("Go", "Departed A 5");
        await Expect(visit.Button("Arrived")).ToBeEnabledAsync();

        // Another device reports for the van, so that Go is no longer the event to undo.
        await visit.Page.Context.SetOfflineAsync(true);
        await Expect(visit.Page.GetByRole(AriaRole.Status)).ToHaveTextAsync("No signal");
        await visit.VanAsync("07:02", VanEventType.Departed, "B", 5);
        await visit.TapAsync("Undo");
        await visit.TapAsync("Go");
        await visit.TapAsync("Arrived");
        await visit.Page.Context.SetOfflineAsync(false);

        await Expect(visit.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("“Undo” was not recorded");
        await Eventually.TrueAsync(() =>
            visit.Service.Latest.Vans[0].State.Report is { Phase: VanPhase.Working, Place.Index: 0 }
        );
    }
}
