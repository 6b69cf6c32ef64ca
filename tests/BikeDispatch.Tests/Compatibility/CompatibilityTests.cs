using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Compatibility;

/// <summary>
/// Each folder beside this file holds what a release stored, printed and accepted, for a synthetic city. It is never edited. For a
/// new release, copy the last one's inputs into a new folder and run these tests with RECORD_FIXTURES=1, which writes
/// only the files that are missing.
/// </summary>
public sealed class CompatibilityTests : IDisposable
{
    private static readonly string Root = Path.Combine(
        Shell.Repository,
        "tests",
        "BikeDispatch.Tests",
        "Compatibility"
    );
    private static readonly bool Recording = Environment.GetEnvironmentVariable("RECORD_FIXTURES") == "1";

    private readonly Shell shell = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Root).Select(folder => Path.GetFileName(folder)).Except(["DataFolders"])];

    public void Dispose() => shell.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_city_and_demand_give_the_same_figures_and_every_json_field_is_still_printed(string release)
    {
        var city = await CityOf(release);
        var trips = Path.Combine(Root, release, "trips.csv");
        string[] quick = ["--city", city, "--scenarios", "2", "--policy", "greedy"];

        foreach (
            var (name, days) in new[] { ("replayed", new[] { "--trips", trips }), ("sampled", ["--scenarios", "5"]) }
        )
        {
            var now = await Shell.JsonAsync(["evaluate", "--city", city, "--policy", "none,greedy", .. days]);
            var then = Keeps(release, $"evaluate-{name}", now);
            Assert.Equal(then["results"]![0]!["hours"]!.ToJsonString(), now["results"]![0]!["hours"]!.ToJsonString());
        }
        foreach (var study in (string[])["shifts --max-vans 1", "roster --days 2", "van-capacity --sizes 7", "stands"])
        {
            Keeps(
                release,
                $"study-{study.Split(' ')[0]}",
                await Shell.JsonAsync(["study", .. study.Split(' '), .. quick])
            );
        }

        Keeps(release, "fit", await Shell.JsonAsync("fit", "--city", city, "--trips", trips));
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_messages_are_applied_and_its_database_opens_whole(string release)
    {
        var forecast = CityFolder.Open(await CityOf(release), TestLog.Failing).ReadForecast(needed: true);
        var stored = Path.Combine(Root, release, "journal.db");
        var messages = File.ReadAllLines(Path.Combine(Root, release, "messages.ndjson"));
        await using var service = await RunningService.StartAsync(forecast, "lookahead");
        using (var bus = await service.ConnectAsync())
        {
            foreach (var message in messages)
                Assert.Equal((message, AckStatus.Applied), (message, (await Send(bus, message)).Status));
        }
        var then = Keeps(release, "state", await State());
        Keeps(release, "plan", JsonNode.Parse(PlanJson.ToBytes(service.Latest.Vans[0].Plan, forecast.City))!);

        await service.RestartAsync(options =>
        {
            var live = Path.Combine(options.Storage.DataFolder, "journal.db");
            if (Recording && !File.Exists(stored))
                File.Copy(live, stored);
            File.Copy(stored, live, overwrite: true);
            return options;
        });
        var restored = await State();
        foreach (var key in (string[])["now", "depotBikes", "bikes", "freeStands", "weather", "priorities"])
            Assert.Equal(then[key]!.ToJsonString(), restored[key]!.ToJsonString());
        foreach (var key in (string[])["phase", "place", "load", "broken", "order", "note"])
            Assert.Equal(then["vans"]![0]![key]!.ToJsonString(), restored["vans"]![0]![key]!.ToJsonString());
        Assert.Equal((long)then["vans"]![0]!["plan"]!["version"]!, (long)restored["vans"]![0]!["plan"]!["version"]!);
        using var again = await service.ConnectAsync();
        Assert.Equal(AckStatus.Duplicate, (await Send(again, messages[^1])).Status);

        async Task<JsonNode> State()
        {
            using var http = new HttpClient();
            return JsonNode.Parse(await http.GetStringAsync(new Uri(service.Address, "api/state")))!;
        }
    }

    private static Task<Ack> Send(BusProbe bus, string line) =>
        bus.SendAsync(
            (string)JsonNode.Parse(line)!["topic"]!,
            Encoding.UTF8.GetBytes(JsonNode.Parse(line)!["payload"]!.ToJsonString())
        );

    /// <summary>Asserts that today's JSON has every field that the release's had, with the same kind of value.</summary>
    private static JsonNode Keeps(string release, string name, JsonNode now)
    {
        var path = Path.Combine(Root, release, $"{name}.json");
        if (Recording && !File.Exists(path))
            File.WriteAllText(path, now.ToJsonString() + "\n");
        var then = JsonNode.Parse(File.ReadAllText(path))!;
        Assert.Empty(Fields(then, name).Except(Fields(now, name)));
        return then;
    }

    private static IEnumerable<string> Fields(JsonNode? node, string path) =>
        node switch
        {
            null => [],
            JsonObject fields => fields
                .SelectMany(field => Fields(field.Value, $"{path}.{field.Key}"))
                .Append($"{path}: object"),
            JsonArray items => items.Take(1).SelectMany(item => Fields(item, $"{path}[]")).Append($"{path}: list"),
            _ =>
            [
                $"{path}: {(node.GetValueKind() is JsonValueKind.True or JsonValueKind.False ? "flag" : node.GetValueKind())}",
            ],
        };

    private async Task<string> CityOf(string release)
    {
        var kept = Path.Combine(Root, release, "city");
        var copy = Directory.CreateDirectory(shell.Scratch("city")).FullName;
        if (Recording && !File.Exists(Path.Combine(kept, "demand.json")))
            await Shell.JsonAsync("fit", "--city", kept, "--trips", Path.Combine(Root, release, "trips.csv"));
        foreach (var file in Directory.GetFiles(kept))
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        return copy;
    }
}
