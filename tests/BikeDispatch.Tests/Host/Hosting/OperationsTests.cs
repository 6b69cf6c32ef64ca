using System.Net;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Runtime;
using Dapper;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Hosting;

public class OperationsTests
{
    private static readonly City City = new(new Town().Definition);

    [Fact]
    public async Task Metrics_count_messages_and_empty_stations()
    {
        await using var service = await RunningService.StartAsync(City);
        using var bus = await service.ConnectAsync();
        using var http = new HttpClient { BaseAddress = service.Address };
        await bus.SendAsync(new StationStatus("one", Town.At("08:00").ToInstant(), "A", 0));
        await bus.SendAsync(new StationStatus("two", Town.At("08:00").ToInstant(), "Z", 0));
        await Eventually.TrueAsync(async () => (await http.GetStringAsync("/metrics")).Contains("rejected"));

        var metrics = await http.GetStringAsync("/metrics", TestContext.Current.CancellationToken);
        Assert.Matches(@"(?m)^bikedispatch_messages_total\{.*status=""applied""\} 1\b", metrics);
        Assert.Matches(@"(?m)^bikedispatch_stations_empty\S* 1\b", metrics);
        Assert.Matches(@"(?m)^bikedispatch_batch_duration_seconds_count\S* 2\b", metrics);
    }

    [Fact]
    public async Task A_full_disk_makes_the_service_unready_but_not_dead()
    {
        var time = new FakeTimeProvider();
        await using var service = await RunningService.StartAsync(City, change: settings =>
            settings with
            {
                Time = time,
            }
        );
        using var http = new HttpClient { BaseAddress = service.Address };
        var journal = service.Part<Database>().Connection;
        journal.Execute("PRAGMA max_page_count = 1");
        for (var sent = 0; sent < 400; sent++)
            service.Part<RunningCity>().Post(Delivery.Of(TestMessages.Status("07:00", "A", 1), Town.Calendar.Zone));
        await Eventually.TrueAsync(() => service.Latest.Failures.JournalSince is not null);
        Assert.Equal(
            [HttpStatusCode.OK, HttpStatusCode.ServiceUnavailable, HttpStatusCode.ServiceUnavailable],
            await Statuses()
        );

        journal.Execute("PRAGMA max_page_count = 1000000");
        await Eventually.TrueAsync(() =>
        {
            // The writer waits on the test's clock before it tries again.
            time.Advance(TimeSpan.FromSeconds(1));
            return service.Latest.Failures.JournalSince is null;
        });
        Assert.All(await Statuses(), status => Assert.Equal(HttpStatusCode.OK, status));

        Task<HttpStatusCode[]> Statuses() =>
            Task.WhenAll(
                new[] { "/livez", "/readyz", "/healthz" }.Select(async path => (await http.GetAsync(path)).StatusCode)
            );
    }

    [Fact]
    public async Task A_json_log_has_one_event_a_line_with_its_fields()
    {
        using var log = new StringWriter();
        using var jsonLog = new TerminalLog(log, LogFormat.Json, LogLevel.Information, TimeProvider.System);
        await using (
            var service = await RunningService.StartAsync(City, change: settings => settings with { Log = jsonLog })
        )
        {
            using var bus = await service.ConnectAsync();
            await bus.SendAsync(
                new VanEvent(
                    "one",
                    Town.At("07:00").ToInstant(),
                    "van-1",
                    VanEventType.ShiftStarted,
                    "depot",
                    new Cargo(5)
                )
            );
            await bus.SendAsync(new ClockTick("two", Town.At("07:01").ToInstant()));
        }

        var line = JsonNode.Parse(log.ToString().Split('\n')[0])!;
        Assert.Equal("information", (string?)line["level"]);
        Assert.Equal("van-1", (string?)line["fields"]!["Van"]);
    }
}
