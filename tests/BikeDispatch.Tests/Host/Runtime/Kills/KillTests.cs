using System.Globalization;
using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using Dapper;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Runtime.Kills;

/// <summary>
/// The seed fixes the chance in the messages and the faults. The machine's timing decides where each kill lands.
/// </summary>
public sealed class KillTests : IDisposable
{
    private const int MessagesPerKill = 80;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bikedispatch-test-");
    private ServiceProcess? service;
    private Mosquitto? mosquitto;

    public void Dispose()
    {
        service?.Dispose();
        mosquitto?.Dispose();
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Kills_duplicates_and_reordering_lose_nothing_acked_and_leave_what_the_journal_replays(
        bool onMosquitto
    )
    {
        var kills = Setting("FAULT_KILLS", 3);
        var seed = Setting("FAULT_SEED", 1);
        var cityFolder = Path.Combine(folder.FullName, "city");
        var data = Path.Combine(folder.FullName, "data");
        string[] generate = ["generate", cityFolder, "--stations", "20", "--vans", "3", "--seed", $"{seed}"];
        var silent = new Terminal(TextWriter.Null, TextWriter.Null);
        Assert.Equal(0, await CommandLine.RunAsync(generate, silent, TestContext.Current.CancellationToken));
        var forecast = CityFolder.Open(cityFolder, NullLogger.Instance).ReadForecast(needed: true);
        var settings = RunningService.SettingsFor(forecast, data, PolicyCatalog.Default);
        var faults = new Random(seed);
        var traffic = new Traffic(forecast.City, new Random(seed + 1));
        using var senders = new Senders(forecast.City, new Random(seed + 2));

        // The first start is before the broker's.
        var broker = onMosquitto ? new MqttAddress("127.0.0.1", Mosquitto.FreePort()) : null;
        service = await ServiceProcess.StartAsync(cityFolder, data, broker);
        mosquitto = broker is null ? null : await Mosquitto.StartAsync(broker.Port);
        await senders.ConnectAsync(service.Broker);
        for (var kill = 0; kill < kills; kill++)
        {
            if (broker is not null && kill % 3 == 1)
            {
                await SendSomeAsync();
                mosquitto!.Dispose();
                mosquitto = null;
                mosquitto = await Mosquitto.StartAsync(broker.Port);
                await senders.ConnectAsync(broker);
            }
            await SendSomeAsync();
            await RestartAsync();
        }
        await senders.SendUntilAsync(senders.Sent, service);
        await RestartAsync();

        var (replayed, issued) = Replay(settings);
        await Eventually.TrueAsync(() =>
            replayed.Plans.All(plan =>
                senders.Plans.Any(heard => (heard.Plan.Van, heard.Plan.Version) == (plan.Van, plan.Version))
            )
        );
        using var sql = Database.OpenReader(data);
        // The service saves the state that it recovered at each start.
        var recovered = SavedState.FromJson(sql.ExecuteScalar<byte[]>("SELECT state FROM checkpoint"));
        JournalReplay.AssertSame(replayed.Save(), recovered);
        var journalled = sql.Query<(string Id, byte[] Ack)>(
                "SELECT message_id, ack FROM journal WHERE status <> 'rejected'"
            )
            .ToDictionary(row => row.Id, row => AckJson.Read(row.Ack)!);
        Assert.Equal(senders.Sent, journalled.Count);
        Assert.All(senders.Acks, ack => Assert.Equal(journalled[ack.Key].Plans, ack.Value.Plans));
        Assert.All(traffic.Stocks, said =>
            Assert.Equal(said.Value, recovered.Places.Single(place => place.Id == said.Key).State.ReportedBikes)
        );
        Assert.All(traffic.Loads, said =>
            Assert.Equal(said.Value, recovered.Vans.Single(van => van.Id == said.Key).State.Load)
        );
        foreach (var van in senders.Plans.GroupBy(heard => heard.Plan.Van, heard => heard.Plan.Version))
            Assert.Equal(van.Order(), van);
        var plans = senders.Plans.Where(heard => heard.Plan.Version > 0).ToList();
        Assert.All(plans, heard => Assert.Equal(issued[(heard.Plan.Van, heard.Plan.Version)], heard.Json));
        Assert.Contains(plans, heard => heard.Plan.Stops.Count > 1);
        var stale = journalled.Values.Count(ack => ack.Status == AckStatus.Stale);
        Assert.NotEqual(0, stale);
        var duplicates = senders.Acks.Values.Count(ack => ack.Status == AckStatus.Duplicate);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{kills} kills: {senders.Sent} messages, {stale} stale, {issued.Count} plans issued, {plans.Count} heard, "
                + $"{duplicates} committed but first acked as duplicates."
        );

        Task SendSomeAsync()
        {
            senders.Add(Enumerable.Range(0, MessagesPerKill).Select(_ => traffic.Next(senders.NextStopOf)));
            return senders.SendUntilAsync(senders.Sent - faults.Next(1, MessagesPerKill), service!);
        }

        async Task RestartAsync()
        {
            service!.AssertAlive();
            service.Dispose();
            service = await ServiceProcess.StartAsync(cityFolder, data, broker);
            await senders.ConnectAsync(service.Broker);
        }
    }

    private static (Dispatcher End, Dictionary<(VanIndex Van, long Version), string> Issued) Replay(
        ServiceSettings settings
    )
    {
        var issued = new Dictionary<(VanIndex, long), string>();
        var end = JournalReplay.Run(settings, issued: plan =>
            issued.Add((plan.Van, plan.Version), Encoding.UTF8.GetString(PlanJson.ToBytes(plan, settings.City.City)))
        );
        return (end, issued);
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;
}
