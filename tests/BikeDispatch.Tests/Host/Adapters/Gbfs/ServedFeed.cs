using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Adapters.Gbfs;

/// <summary>The command <c>serve --gbfs</c> on an empty data folder, with its time from a commuters' feed.</summary>
internal sealed class ServedFeed(CommuterFeed feed) : IAsyncDisposable
{
    private readonly Shell shell = new();
    private RunningCommand? command;

    public CommuterFeed Feed => feed;

    public RunningCommand Command => command!;

    public string Data => shell.Scratch("data");

    public string City => Path.Combine(Data, "city");

    public string Learnt => Path.Combine(Data, "learnt");

    private string[] Serve => ["serve", "--data", Data, "--clock", "events", "--mqtt-port", "0"];

    public static async Task<ServedFeed> CreateAsync() => new(await CommuterFeed.StartAsync());

    /// <summary>Stops the service first, if it runs.</summary>
    public Task StartAsync(params string[] options) => StartWithoutFeedAsync(["--gbfs", feed.Url, .. options]);

    public async Task StartWithoutFeedAsync(params string[] options)
    {
        await StopAsync();
        command = await RunningCommand.StartAsync([.. Serve, .. options]);
    }

    /// <returns>The error of a start that must be refused.</returns>
    public async Task<string> RefusalAsync(params string[] options)
    {
        await StopAsync();
        var (status, _, error) = await RunningCommand.ToEndAsync([
            .. Serve,
            "--port",
            "0",
            "--tiles",
            "none",
            .. options,
        ]);
        Assert.True(status == 2, error);
        return error;
    }

    public async Task<JsonNode> GetAsync(string path) => (await Command.Http.GetFromJsonAsync<JsonNode>(path))!;

    public async Task<JsonNode> DemandAsync() => (await GetAsync("/api/state"))["demand"]!;

    /// <summary>Plays the feed until 06:00 of a day, and waits for that night's refit, if there are refits.</summary>
    /// <returns>The state's <c>demand</c>.</returns>
    public async Task<JsonNode> PlayToMorningAsync(int day)
    {
        var morning = Town.At("06:00", day);
        var midnight = Town.At("00:00", day).ToInstant().ToDateTimeOffset();
        feed.PlayUntil(morning);
        await Eventually.TrueAsync(async () =>
        {
            var state = await GetAsync("/api/state");
            var demand = state["demand"]!;
            var hasRefitted = !(bool)demand["refits"]! || (DateTimeOffset?)demand["lastRefit"]?["at"] > midnight;
            return hasRefitted && (DateTimeOffset?)state["now"] == morning.ToInstant().ToDateTimeOffset();
        });
        return await DemandAsync();
    }

    public Task<BusProbe> ConnectAsync() =>
        BusProbe.ConnectAsync(
            MqttAddress.Parse(Command.Broker),
            new Topics(Topics.DefaultPrefix),
            CityFolder.Open(City, NullLogger.Instance).City
        );

    public async Task StopAsync()
    {
        if (command is not null)
            await command.DisposeAsync();
        command = null;
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await feed.DisposeAsync();
        shell.Dispose();
    }
}
