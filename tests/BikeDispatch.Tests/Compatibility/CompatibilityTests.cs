using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Compatibility;

/// <summary>
/// Each numbered folder beside this file holds what a release stored, printed and accepted, for a synthetic city. It is
/// never edited. For a new release, copy the last one's inputs into a new folder and run these tests with
/// RECORD_FIXTURES=1, which writes only the files that are missing.
/// </summary>
public sealed class CompatibilityTests : IDisposable
{
    private static readonly string Root = Path.Combine(
        Shell.Repository,
        "tests",
        "BikeDispatch.Tests",
        "Compatibility"
    );
    private static readonly bool IsRecording = Environment.GetEnvironmentVariable("RECORD_FIXTURES") == "1";

    private readonly Shell shell = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder)).Except(["DataFolders"])];

    public void Dispose() => shell.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_city_and_demand_give_the_same_figures_and_every_json_field_is_still_printed(string release)
    {
        var city = await CopyCityAsync(release);
        var trips = Path.Combine(Root, release, "trips.csv");
        string[] quick = ["--city", city, "--scenarios", "2", "--policy", "greedy"];

        (string Name, string[] Flags)[] evaluations =
        [
            ("replayed", ["--trips", trips]),
            ("sampled", ["--scenarios", "5"]),
        ];
        foreach (var (name, days) in evaluations)
        {
            var today = await Shell.JsonAsync(["evaluate", "--city", city, "--policy", "none,greedy", .. days]);
            var released = AssertKeepsFields(release, $"evaluate-{name}", today);
            Assert.Equal(
                released["results"]![0]!["hours"]!.ToJsonString(),
                today["results"]![0]!["hours"]!.ToJsonString()
            );
        }
        foreach (var study in (string[])["shifts --max-vans 1", "roster --days 2", "van-capacity --sizes 7", "stands"])
        {
            var words = study.Split(' ');
            AssertKeepsFields(release, $"study-{words[0]}", await Shell.JsonAsync(["study", .. words, .. quick]));
        }

        AssertKeepsFields(release, "fit", await Shell.JsonAsync("fit", "--city", city, "--trips", trips));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_messages_are_applied_and_its_database_opens_whole(string release)
    {
        var forecast = CityFolder.Open(await CopyCityAsync(release), TestLog.Failing).ReadForecast(needed: true);
        var stored = Path.Combine(Root, release, "journal.db");
        var messages = File.ReadAllLines(Path.Combine(Root, release, "messages.ndjson"));
        await using var service = await RunningService.StartAsync(forecast, "lookahead");
        using (var bus = await service.ConnectAsync())
        {
            foreach (var message in messages)
            {
                var ack = await SendAsync(bus, message);
                Assert.True(ack.Status == AckStatus.Applied, $"{ack.Status} {ack.Reason}: {message}");
            }
        }
        var released = AssertKeepsFields(release, "state", await StateAsync());
        AssertKeepsFields(
            release,
            "plan",
            JsonNode.Parse(PlanJson.ToBytes(service.Latest.Vans[0].Plan, forecast.City))!
        );

        await service.RestartAsync(settings =>
        {
            var live = Path.Combine(settings.Storage.DataFolder, "journal.db");
            if (IsRecording && !File.Exists(stored))
                File.Copy(live, stored);
            File.Copy(stored, live, overwrite: true);
            return settings;
        });
        var restored = await StateAsync();
        foreach (var key in (string[])["now", "depotBikes", "bikes", "freeStands", "weather", "priorities"])
            Assert.Equal(released[key]!.ToJsonString(), restored[key]!.ToJsonString());
        foreach (var key in (string[])["phase", "place", "load", "broken", "order", "note"])
            Assert.Equal(released["vans"]![0]![key]!.ToJsonString(), restored["vans"]![0]![key]!.ToJsonString());
        Assert.Equal(
            (long)released["vans"]![0]!["plan"]!["version"]!,
            (long)restored["vans"]![0]!["plan"]!["version"]!
        );
        using var again = await service.ConnectAsync();
        Assert.Equal(AckStatus.Duplicate, (await SendAsync(again, messages[^1])).Status);

        Task<JsonNode> StateAsync() => service.JsonAsync("/api/state");
    }

    private static Task<Ack> SendAsync(BusProbe bus, string line)
    {
        var message = JsonNode.Parse(line)!;
        return bus.SendAsync((string)message["topic"]!, Encoding.UTF8.GetBytes(message["payload"]!.ToJsonString()));
    }

    /// <summary>Asserts that today's JSON has each of the release's fields, with the same kind of value.</summary>
    /// <returns>The release's JSON.</returns>
    private static JsonNode AssertKeepsFields(string release, string name, JsonNode today)
    {
        var path = Path.Combine(Root, release, $"{name}.json");
        if (IsRecording && !File.Exists(path))
            File.WriteAllText(path, today.ToJsonString() + "\n");
        var released = JsonNode.Parse(File.ReadAllText(path))!;
        Assert.Empty(Fields(released, name).Except(Fields(today, name)));
        return released;
    }

    private static IEnumerable<string> Fields(JsonNode? node, string path) =>
        node switch
        {
            null => [],
            JsonObject fields => fields
                .SelectMany(field => Fields(field.Value, $"{path}.{field.Key}"))
                .Append($"{path}: object"),
            JsonArray items => items.Take(1).SelectMany(item => Fields(item, $"{path}[]")).Append($"{path}: list"),
            _ when node.GetValueKind() is JsonValueKind.True or JsonValueKind.False => [$"{path}: flag"],
            _ => [$"{path}: {node.GetValueKind()}"],
        };

    private async Task<string> CopyCityAsync(string release)
    {
        var kept = Path.Combine(Root, release, "city");
        var copy = Directory.CreateDirectory(shell.Scratch("city")).FullName;
        if (IsRecording && !File.Exists(Path.Combine(kept, "demand.json")))
            await Shell.JsonAsync("fit", "--city", kept, "--trips", Path.Combine(Root, release, "trips.csv"));
        foreach (var file in Directory.GetFiles(kept))
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        return copy;
    }
}
