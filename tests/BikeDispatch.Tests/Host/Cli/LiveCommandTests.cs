using System.Net;
using System.Net.Http.Json;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class LiveCommandTests : IAsyncLifetime
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("bikedispatch-test-");

    private string City => Path.Combine(scratch.FullName, "city");

    private string[] Serve => ["serve", "--city", City, "--data", Path.Combine(scratch.FullName, "data")];

    public async ValueTask InitializeAsync() => await SucceedAsync("generate", City, "--stations", "12", "--vans", "2");

    public ValueTask DisposeAsync()
    {
        scratch.Delete(recursive: true);
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Two_replays_against_one_service_each_give_the_figures_of_evaluate(bool onMosquitto)
    {
        string[] days = ["--city", City, "--scenarios", "2", "--seed", "7", "--json"];
        var expected = Figures(await SucceedAsync(["evaluate", "--policy", "lookahead", .. days]));
        Assert.True((double)expected["results"]![0]!["bikesMoved"]!["mean"]! > 0);

        using var mosquitto = onMosquitto ? await Mosquitto.StartAsync() : null;
        string[] bus = mosquitto is null ? ["--mqtt-port", "0"] : ["--broker", mosquitto.Address.ToString()];
        await using var service = await RunningCommand.StartAsync([
            .. Serve,
            .. bus,
            "--policy",
            "lookahead",
            "--clock",
            "events",
        ]);
        for (var run = 0; run < 2; run++)
        {
            Assert.Equal(
                expected.ToString(),
                Figures(await SucceedAsync(["replay", "--broker", service.Broker, .. days])).ToString()
            );
        }

        Assert.Equal(0, await service.StopAsync());
    }

    [Fact]
    public async Task A_replay_against_a_service_on_the_wall_clock_says_what_to_change()
    {
        await using var service = await RunningCommand.StartAsync([.. Serve, "--mqtt-port", "0"]);
        var (status, _, error) = await RunningCommand.ToEndAsync(
            "replay",
            "--city",
            City,
            "--broker",
            service.Broker,
            "--scenarios",
            "1"
        );
        Assert.Equal(2, status);
        Assert.Contains("--clock events", error);
    }

    [Fact]
    public async Task A_second_service_on_the_same_data_is_refused()
    {
        await using var first = await RunningCommand.StartAsync([.. Serve, "--mqtt-port", "0"]);
        var (status, _, error) = await RunningCommand.ToEndAsync([.. Serve, "--port", "0", "--mqtt-port", "0"]);
        Assert.Equal(2, status);
        Assert.Contains("another service is using this folder", error);
    }

    [Theory]
    [InlineData("--port", "--mqtt-port")]
    [InlineData("--mqtt-port", "--port")]
    public async Task A_busy_port_is_named(string busy, string free)
    {
        using var squatter = new TcpListener(IPAddress.Loopback, 0);
        squatter.Start();
        var port = $"{((IPEndPoint)squatter.LocalEndpoint).Port}";
        var (status, _, error) = await RunningCommand.ToEndAsync([.. Serve, busy, port, free, "0"]);
        Assert.Equal(2, status);
        Assert.StartsWith($"error: {busy} {port}: cannot listen there", error);
    }

    [Theory]
    [InlineData("--broker", "http://127.0.0.1:1")]
    [InlineData("--topic-prefix", "a/#")]
    [InlineData("--tiles", "javascript:{z}{x}{y}")]
    [InlineData("--port", "70000")]
    public async Task A_bad_option_is_named(string option, string value)
    {
        var (status, _, error) = await RunningCommand.ToEndAsync([.. Serve, option, value]);
        Assert.Equal(2, status);
        Assert.StartsWith($"error: {option}: ", error);
    }

    [Fact]
    public async Task The_demo_runs_up_to_the_morning_shift_and_stops_cleanly()
    {
        await using var demo = await RunningCommand.StartAsync("demo");
        await Eventually.TrueAsync(async () =>
        {
            var state = (await demo.Http.GetFromJsonAsync<JsonNode>("/api/state"))!;
            var shifts = state["vans"]!.AsArray().Select(van => (DateTimeOffset?)van!["shift"]?["from"]);
            return shifts.Min() - (DateTimeOffset?)state["now"] <= TimeSpan.FromMinutes(10);
        });
        var city = (await demo.Http.GetFromJsonAsync<JsonNode>("/api/city", TestContext.Current.CancellationToken))!;
        Assert.Equal(
            (true, true, 85),
            ((bool)city["demo"]!, (bool)city["synthetic"]!, city["stations"]!.AsArray().Count)
        );
        Assert.Equal(0, await demo.StopAsync());
    }

    private static async Task<string> SucceedAsync(params string[] args)
    {
        var (status, output, error) = await RunningCommand.ToEndAsync(args);
        Assert.True(status == 0, error);
        return output;
    }

    private static JsonNode Figures(string output)
    {
        var figures = JsonNode.Parse(output)!;
        figures["results"]![0]!.AsObject().Remove("decisionMs");
        return figures;
    }
}
