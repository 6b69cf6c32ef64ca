using System.Collections.Concurrent;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime.Kills;
using Dapper;

namespace BikeDispatch.Tests.Host.Soak;

/// <summary><c>serve</c> as a child process, with all that it has acked and notified over its many lives.</summary>
internal sealed class SoakService(CityDefinition city, SoakFeed feed) : IAsyncDisposable
{
    private readonly Shell shell = new();
    private readonly HttpClient http = new();

    /// <summary>By the message's id, because a kill may make the service send the same message again.</summary>
    private readonly ConcurrentDictionary<string, JsonNode> notifications = new();

    private LoopbackSite? webhook;
    private ServiceProcess? process;
    private BusProbe? bus;
    private string earlierLogs = "";

    public string CityFolderPath => shell.Scratch("city");

    public string Data => shell.Scratch("data");

    /// <summary>The ids of the messages whose acks were heard, the feed's too.</summary>
    public HashSet<string> Acked { get; set; } = [];

    /// <summary>Each beginning and end that was notified, such as "feedDown raised".</summary>
    public List<string> Notices =>
        [
            .. notifications
                .Values.SelectMany(message => message["alerts"]!.AsArray())
                .Select(alert => $"{alert!["kind"]} {alert["state"]}"),
        ];

    public string Log => earlierLogs + process?.Log;

    public string Scratch(string name) => shell.Scratch(name);

    public void WriteCity(CityDefinition definition)
    {
        Directory.CreateDirectory(CityFolderPath);
        File.WriteAllText(Path.Combine(CityFolderPath, CityFolder.SettingsName), CityWriter.Settings(definition));
        File.WriteAllText(Path.Combine(CityFolderPath, CityFolder.StationsName), CityWriter.Stations(definition));
    }

    public async Task StartAsync()
    {
        webhook ??= await LoopbackSite.StartAsync(async context =>
        {
            var message = (await JsonNode.ParseAsync(context.Request.Body))!;
            notifications[(string)message["id"]!] = message;
        });
        string[] options =
        [
            "--gbfs",
            feed.Url,
            "--notify-webhook",
            webhook.Url,
            "--notify-delay-seconds=0",
            "--notify-gap-seconds=0",
        ];
        feed.AnswerAtOnce();
        process = await ServiceProcess.StartAsync(CityFolderPath, Data, broker: null, options);
        await Eventually.TrueAsync(async () => (await http.GetAsync($"{process.Address}readyz")).IsSuccessStatusCode);
        bus = await BusProbe.ConnectAsync(process.Broker, new Topics(), new City(city));
        await feed.HoldRequestsAsync();
    }

    public void Kill()
    {
        process!.AssertAlive();
        process.Dispose();
        earlierLogs += $"{process.Log}\nKilled.\n";
        process = null;
        bus!.Dispose();
    }

    public async Task<JsonNode> GetAsync(string path) =>
        (await http.GetFromJsonAsync<JsonNode>(process!.Address + path))!;

    /// <summary>Does not wait for the ack.</summary>
    public Task PublishAsync(Message message) =>
        bus!.PublishAsync(new Topics("").Of(message), MessageJson.ToBytes(message, city.Calendar.Zone));

    public async Task TellAsync(Message message)
    {
        await PublishAsync(message);
        var ack = await bus!.NextAsync(TopicKind.Acks, (_, json) =>
        {
            var heard = AckJson.Read(json)!;
            if (heard.Status != AckStatus.Rejected)
                Acked.Add(heard.Id!);
            return heard.Id == message.Id ? heard : null;
        });
        Assert.True(ack.Status is AckStatus.Applied or AckStatus.Duplicate, $"{message}: {ack}");
    }

    public HashSet<string> JournalledIds()
    {
        using var sql = Database.OpenReader(Data);
        return [.. sql.Query<string>("SELECT message_id FROM journal WHERE status <> 'rejected'")];
    }

    public async ValueTask DisposeAsync()
    {
        process?.Dispose();
        bus?.Dispose();
        http.Dispose();
        if (webhook is not null)
            await webhook.DisposeAsync();
        shell.Dispose();
    }
}
