using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Compatibility;

/// <summary>A whole data folder of each release opens. DataFolders/README.md says what the fixtures hold.</summary>
public sealed class DataFolderTests : IDisposable
{
    private static readonly string Root = Path.Combine(
        Shell.Repository,
        "tests",
        "BikeDispatch.Tests",
        "Compatibility"
    );

    private readonly Shell shell = new();

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Path.Combine(Root, "DataFolders")).Select(folder => Path.GetFileName(folder))];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => shell.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task The_api_gives_every_value_that_the_release_gave(string release)
    {
        await using var service = await StartAsync(release);
        using var http = ClientOf(service, "Cookie", Secret(release, "sessionCookie"));

        foreach (var (path, then) in JsonNode.Parse(Read(release, "answers.json"))!.AsObject())
        {
            var now = JsonNode.Parse(await http.GetStringAsync(path, Token));
            Assert.Empty(ValuesIn(then, path).Except(ValuesIn(now, path)));
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_password_tokens_and_links_still_work_and_a_revoked_one_does_not(string release)
    {
        await using var service = await StartAsync(release);
        using var stranger = new HttpClient { BaseAddress = service.Address };
        using var monitor = ClientOf(service, "Authorization", $"Bearer {Secret(release, "monitorToken")}");
        using var revoked = ClientOf(service, "Authorization", $"Bearer {Secret(release, "revokedToken")}");

        Assert.Equal(HttpStatusCode.Unauthorized, (await stranger.GetAsync("/api/state", Token)).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await revoked.GetAsync("/metrics", Token)).StatusCode);
        Assert.Equal(HttpStatusCode.OK, (await monitor.GetAsync("/metrics", Token)).StatusCode);
        var joined = await stranger.PostAsJsonAsync("/api/join", new { token = Secret(release, "driverLink") }, Token);
        Assert.Equal(HttpStatusCode.NoContent, joined.StatusCode);
        var signIn = new { name = "desk", password = Secret(release, "password") };
        Assert.Equal(
            HttpStatusCode.NoContent,
            (await stranger.PostAsJsonAsync("/api/signin", signIn, Token)).StatusCode
        );
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public async Task Its_messages_are_known_and_its_last_event_can_be_undone(string release)
    {
        await using var service = await StartAsync(release);
        var login = service.Broker.PublicAddress with
        {
            User = "simulator",
            Password = Secret(release, "operatorToken"),
        };
        using var bus = await BusProbe.ConnectAsync(login, new Topics(), service.Latest.City);
        foreach (
            var line in Read(release, "messages.ndjson").TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)
        )
        {
            var ack = await bus.SendAsync(
                (string)line["topic"]!,
                Encoding.UTF8.GetBytes(line["payload"]!.ToJsonString())
            );
            Assert.Equal(AckStatus.Duplicate, ack.Status);
        }

        var before = service.Latest.Vans[0].State;
        var undo = new VanEvent("undo", Town.At("07:11").ToInstant(), "van-1", VanEventType.Undone, "1", new Cargo(7))
        {
            Undoes = before.Report.LastEventId,
        };
        Assert.Equal(AckStatus.Applied, (await bus.SendAsync(undo)).Status);

        var after = service.Latest.Vans[0].State;
        Assert.Equal((VanPhase.Working, new Cargo(7)), (after.Report.Phase, after.Report.Cargo));
        Assert.Equal(new OrderedStop(Place.Station(1), Bikes: -3), after.Orders.NextStop);
        Assert.Equal(Town.At("16:30"), after.Duty.To);
        Assert.Equal(4, service.Latest.Stations.Bikes[0]);
    }

    private static string Read(string release, string name) =>
        File.ReadAllText(Path.Combine(Root, "DataFolders", release, name));

    private static string Secret(string release, string key) =>
        (string)JsonNode.Parse(Read(release, "synthetic-secrets.json"))![key]!;

    private static HttpClient ClientOf(LiveService service, string header, string value)
    {
        var http = new HttpClient(new SocketsHttpHandler { UseCookies = false }) { BaseAddress = service.Address };
        http.DefaultRequestHeaders.Add(header, value);
        return http;
    }

    /// <summary>
    /// Each value with its path. A city's version is left out, because any release may work it out anew.
    /// </summary>
    private static IEnumerable<string> ValuesIn(JsonNode? node, string path) =>
        node switch
        {
            JsonObject fields => fields
                .Where(field => field.Key != "cityVersion")
                .SelectMany(field => ValuesIn(field.Value, $"{path}.{field.Key}")),
            JsonArray items => items
                .SelectMany((item, index) => ValuesIn(item, $"{path}[{index}]"))
                .Append($"{path} has {items.Count}"),
            _ => [$"{path} = {node?.ToJsonString()}"],
        };

    private async Task<LiveService> StartAsync(string release)
    {
        var data = Directory.CreateDirectory(shell.Scratch("data")).FullName;
        foreach (var file in Directory.GetFiles(Path.Combine(Root, "DataFolders", release, "data")))
            File.Copy(file, Path.Combine(data, Path.GetFileName(file)));

        var forecast = CityFolder.Open(Path.Combine(Root, "0.1", "city"), TestLog.Failing).ReadForecast(needed: true);
        var dispatch = new DispatchOptions(PolicyCatalog.Find(PolicyCatalog.Default)) { Clock = ClockSource.Events };
        // The session in the fixture runs out, so the clock stands where it was.
        var time = new FakeTimeProvider(DateTimeOffset.Parse(Secret(release, "recordedAt")));
        var service = await LiveService.StartAsync(
            new ServiceSettings(new ServedCity(forecast), dispatch, new StorageOptions(data)) { Time = time }
        );
        await service.Subscribed.WaitAsync(RunningService.Patience, Token);
        return service;
    }
}
