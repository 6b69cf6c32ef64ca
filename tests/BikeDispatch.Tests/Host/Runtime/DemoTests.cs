using System.Text.Json.Nodes;
using BikeDispatch.Beliefs;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Worlds;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>The town's world, paused at 06:50, under a policy that plans nothing by itself.</summary>
public sealed class DemoTests : IAsyncLifetime, IDisposable
{
    private readonly DemoControls controls = new(DemoControls.Fastest, TimeProvider.System);
    private readonly CancellationTokenSource stopping = new();
    private RunningService service = null!;
    private HubConnection hub = null!;
    private Task world = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private VanState Van => service.Latest.Vans[0].State;

    public async ValueTask InitializeAsync()
    {
        service = await RunningService.StartAsync(new Town().Van(to: "07:25").Forecast(), "none", settings =>
            settings with
            {
                Demo = controls,
            }
        );
        hub = new HubConnectionBuilder().WithUrl(new Uri(service.Address, "hub")).Build();
        await hub.StartAsync(Token);
        await hub.InvokeAsync("SetDemo", new { paused = true }, Token);
        controls.Begin(Town.At("06:50"));
        world = Task.Factory.StartNew(RunWorld, Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        await Eventually.TrueAsync(() => service.Latest.Now == Town.At("06:50"));
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await world.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await hub.DisposeAsync();
        await service.DisposeAsync();
    }

    public void Dispose() => stopping.Dispose();

    [Fact]
    public async Task A_van_driven_by_hand_changes_the_stock_and_drives_on_when_handed_back()
    {
        await TapAsync("1", "shiftStarted", "depot", load: 5);
        await TapAsync("2", "finished", "B", load: 2);
        await Eventually.TrueAsync(() => service.Latest.Stations.LastHeard[1] is not null);
        Assert.Equal(8, service.Latest.Stations.Bikes[1]);
        Assert.False((bool)(await service.JsonAsync("/api/state"))["vans"]![0]!["simulated"]!);
        await TapAsync("3", "undone", "depot", load: 5, undoes: "2");
        await TapAsync("4", "breakStarted", "depot", load: 5);
        await OverrideAsync(
            new
            {
                id = "5",
                type = "sendNext",
                van = "van-1",
                place = "B",
                bikes = -1,
            }
        );
        Assert.Equal(Town.At("06:50"), service.Latest.Now);

        await hub.InvokeAsync("TakeOver", "van-1", false, Token);
        await hub.InvokeAsync("SetDemo", new { paused = false }, Token);
        await Eventually.TrueAsync(() => service.Latest.Stations.LastHeard[1] > Town.At("06:50"));
        Assert.Equal(4, service.Latest.Stations.Bikes[1]);
    }

    [Fact]
    public async Task A_simulated_van_works_an_added_shift_and_goes_where_it_is_sent()
    {
        await OverrideAsync(
            new
            {
                id = "1",
                type = "endShift",
                van = "van-1",
            }
        );
        await OverrideAsync(
            new
            {
                id = "2",
                type = "addShift",
                van = "van-1",
                from = "2025-05-14T07:30:00+02:00",
                to = "2025-05-14T08:30:00+02:00",
            }
        );
        await OverrideAsync(
            new
            {
                id = "3",
                type = "sendNext",
                van = "van-1",
                place = "A",
                bikes = 3,
            }
        );
        await hub.InvokeAsync("SetDemo", new { paused = false }, Token);
        await Eventually.TrueAsync(() => service.Latest.Now > Town.At("08:30"));
        Assert.Equal(8, service.Latest.Stations.Bikes[0]);
        Assert.Equal(17, service.Latest.DepotBikes);
        Assert.Equal(VanPhase.OffDuty, Van.Report.Phase);
        Assert.True(service.Latest.Stations.LastHeard[0] > Town.At("07:30"));
    }

    [Fact]
    public async Task The_speed_is_set_within_its_range()
    {
        await hub.InvokeAsync("SetDemo", new { speed = 10 }, Token);
        await Assert.ThrowsAsync<HubException>(() => hub.InvokeAsync("SetDemo", new { speed = 0 }, Token));
        Assert.Equal("""{"paused":true,"speed":10}""", (await service.JsonAsync("/api/state"))["demo"]!.ToJsonString());
    }

    private void RunWorld()
    {
        using var link = new MqttLink(service.Broker, service.Settings.Bus.Topics, service.Latest.City, stopping.Token);
        link.Connect();
        new World(
            service.Latest.City,
            new Scenario(Town.Wednesday, 1, []),
            link,
            new Steering(controls, van => service.Latest.Van(van).Duty)
        ).Run(cancellation: stopping.Token);
    }

    private async Task TapAsync(string id, string type, string place, int load, string? undoes = null)
    {
        var tap = new JsonObject
        {
            ["id"] = id,
            ["type"] = type,
            ["place"] = place,
            ["load"] = load,
        };
        if (undoes is not null)
            tap["undoes"] = undoes;
        AssertApplied(await hub.InvokeAsync<JsonNode>("SendVanEvent", "van-1", tap, Token));
    }

    private async Task OverrideAsync(object change) =>
        AssertApplied(await hub.InvokeAsync<JsonNode>("SendOverride", change, Token));

    private static void AssertApplied(JsonNode ack) =>
        Assert.True((string?)ack["status"] == "applied", ack.ToJsonString());
}
