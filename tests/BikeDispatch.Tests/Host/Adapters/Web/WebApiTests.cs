using System.Net;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace BikeDispatch.Tests.Host.Adapters.Web;

public sealed class WebApiTests : IAsyncLifetime
{
    private RunningService service = null!;
    private BusProbe bus = null!;
    private HubConnection hub = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        service = await RunningService.StartAsync(new Town().Stock("B", 0).Forecast());
        bus = await service.ConnectAsync();
        hub = new HubConnectionBuilder().WithUrl(new Uri(service.Address, "hub")).Build();
        await hub.StartAsync(Token);
    }

    public async ValueTask DisposeAsync()
    {
        await hub.DisposeAsync();
        bus.Dispose();
        await service.DisposeAsync();
    }

    [Fact]
    public async Task A_drivers_tap_goes_over_the_bus_at_the_services_time_and_brings_a_route()
    {
        await bus.SendAsync(TestMessages.Clock("06:59"));
        var pushes = Listen("van");
        Assert.Equal("offDuty", (string?)(await hub.InvokeAsync<JsonNode>("WatchVan", "van-1", Token))["phase"]);

        var tap = new
        {
            id = "tap",
            at = "2031-01-01T00:00:00Z",
            type = "shiftStarted",
            place = "depot",
            load = 5,
        };
        var ack = await hub.InvokeAsync<JsonNode>("SendVanEvent", "van-1", tap, Token);

        Assert.Equal("""{"id":"tap","status":"applied","plans":{"van-1":1}}""", ack.ToJsonString());
        var seen = await bus.NextAsync(TopicKind.VanEvents, (topic, json) => MessageJson.Read(topic, json).Message);
        Assert.Equal(Town.At("06:59").ToInstant(), seen.At);
        var van = await NextAsync(pushes, van => (string?)van["phase"] == "waiting");
        Assert.Equal("Station B", (string?)van["plan"]!["stops"]![0]!["name"]);
        Assert.Equal("2025-05-14T15:00:00+02:00", (string?)van["shift"]!["to"]);
        Assert.Equal(
            "duplicate",
            (string?)(await hub.InvokeAsync<JsonNode>("SendVanEvent", "van-1", tap, Token))["status"]
        );
    }

    [Fact]
    public async Task The_console_ends_up_with_the_last_of_a_burst_of_changes()
    {
        var pushes = Listen("state");
        Assert.Equal("[5,0,5,5]", (await hub.InvokeAsync<JsonNode>("WatchCity", Token))["bikes"]!.ToJsonString());
        for (var bikes = 1; bikes <= 9; bikes++)
            await bus.SendAsync(TestMessages.Status("06:00", "B", bikes));
        Assert.Equal(
            "[5,1,5,5]",
            (await NextAsync(pushes, state => (int)state["bikes"]![1]! == 9))["freeStands"]!.ToJsonString()
        );
    }

    [Theory]
    [InlineData("van-1", -1, "\"load\" must be")]
    [InlineData("no/such#van", 1, "is unknown")]
    [InlineData("", 1, "is unknown")]
    public async Task A_bad_tap_is_rejected_with_a_reason(string van, int load, string reason)
    {
        var tap = new
        {
            id = "tap",
            type = "moved",
            place = "A",
            load,
        };
        var ack = await hub.InvokeAsync<JsonNode>("SendVanEvent", van, tap, Token);
        Assert.Equal("rejected", (string?)ack["status"]);
        Assert.Contains(reason, (string?)ack["reason"]);
    }

    [Fact]
    public async Task Watching_an_unknown_van_says_so()
    {
        var error = await Assert.ThrowsAsync<HubException>(() => hub.InvokeAsync<JsonNode>("WatchVan", "van-9", Token));
        Assert.Contains("is unknown", error.Message);
    }

    [Theory]
    [InlineData("Origin", "https://example.com", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Host", "example.com", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:PORT", HttpStatusCode.OK)]
    [InlineData("Host", "localhost:PORT", HttpStatusCode.OK)]
    public async Task Only_the_services_own_pages_may_call_it(string header, string value, HttpStatusCode expected)
    {
        using var http = new HttpClient { BaseAddress = service.Address };
        http.DefaultRequestHeaders.Add(header, value.Replace("PORT", $"{service.Address.Port}"));
        Assert.Equal(expected, (await http.GetAsync("/api/state", Token)).StatusCode);
        Assert.Equal(expected, (await http.PostAsync("/hub/negotiate", null, Token)).StatusCode);
    }

    private static async Task<JsonNode> NextAsync(ChannelReader<JsonNode> pushes, Func<JsonNode, bool> wanted) =>
        await pushes.ReadAllAsync(Token).FirstAsync(wanted, Token).AsTask().WaitAsync(RunningService.Patience, Token);

    private ChannelReader<JsonNode> Listen(string push)
    {
        var pushes = Channel.CreateUnbounded<JsonNode>();
        hub.On<JsonNode>(push, view => pushes.Writer.TryWrite(view));
        return pushes.Reader;
    }
}
