using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using BikeDispatch.Beliefs;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Tests.Host.Cli;
using Dapper;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.Runtime.Editing;

/// <summary>A change of the city goes through the inbox, so nothing restarts.</summary>
public sealed class CityEditTests : IAsyncLifetime
{
    private readonly Shell shell = new();
    private readonly List<HubConnection> hubs = [];
    private readonly ConcurrentQueue<string> warnings = [];
    private readonly CityDefinition town = new Town().Van().Van().Stock("B", 0).Definition;
    private CitySource source = null!;
    private RunningService service = null!;

    /// <summary>Set it to make the policy fail as it is prepared for a city.</summary>
    private Exception? failureOfNextCity;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        Save(town);
        source = new CitySource(shell.Scratch("city"), needsDemand: false, new TestLog(warnings.Enqueue));
        var policy = new PolicyChoice("greedy", NeedsDemand: false, _ =>
            failureOfNextCity is null ? () => new GreedyPolicy() : throw failureOfNextCity
        );
        service = await RunningService.StartAsync(source.City.Forecast, change: settings =>
            settings with
            {
                City = source.City,
                Dispatch = settings.Dispatch with { Policy = policy },
            }
        );
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var hub in hubs)
            await hub.DisposeAsync();
        await service.DisposeAsync();
        source.Dispose();
        shell.Dispose();
    }

    [Fact]
    public async Task Ten_edits_under_a_stream_of_messages_lose_no_ack_and_no_connection()
    {
        await service.TellAsync(TestMessages.Start());
        var console = await ConnectAsync();
        var phone = await ConnectAsync();
        var closed = 0;
        JsonNode? lastState = null;
        JsonNode? lastVan = null;
        console.On<JsonNode>("state", state => lastState = state);
        phone.On<JsonNode>("van", van => lastVan = van);
        foreach (var hub in hubs)
            hub.Closed += _ => Task.FromResult(Interlocked.Increment(ref closed));
        await console.InvokeAsync<JsonNode>("WatchCity", Token);
        await phone.InvokeAsync<JsonNode>("WatchVan", "van-1", Token);
        using var bus = await service.ConnectAsync();

        var edits = Task.Run(EditTenTimesAsync, Token);
        var unacked = new HashSet<string>();
        // Ten messages every 20 ms, each sent once.
        using var pace = new PeriodicTimer(TimeSpan.FromMilliseconds(20));
        while (!edits.IsCompleted && await pace.WaitForNextTickAsync(Token))
            await Task.WhenAll(Enumerable.Range(0, 10).Select(PublishAsync).ToList());
        await edits;

        while (unacked.Count > 0)
        {
            var ack = await bus.NextAsync(TopicKind.Acks, (_, json) => AckJson.Read(json));
            Assert.Equal(AckStatus.Applied, ack.Status);
            unacked.Remove(ack.Id!);
        }
        var version = (string?)(await service.JsonAsync("/api/city"))["cityVersion"];
        await Eventually.TrueAsync(() =>
            (string?)lastState?["cityVersion"] == version && (string?)lastVan?["cityVersion"] == version
        );
        Assert.Equal(0, closed);
        Assert.Equal(4 + 10, lastState!["bikes"]!.AsArray().Count);
        Assert.Equal(("van-1", "waiting"), ((string?)lastVan!["id"], (string?)lastVan["phase"]));
        using var sql = Database.OpenReader(service.DataFolder);
        Assert.Equal(1 + 10, sql.ExecuteScalar<int>("SELECT count(*) FROM settings"));

        Task PublishAsync(int index)
        {
            Message message = index == 0 ? TestMessages.Clock("07:01") : TestMessages.Status("07:01", "C", index);
            unacked.Add(message.Id);
            return bus.PublishAsync(new Topics("").Of(message), MessageJson.ToBytes(message, Town.Calendar.Zone));
        }

        // Each edit puts a new station and a new van first, so every index changes.
        async Task EditTenTimesAsync()
        {
            var edited = town;
            for (var edit = 0; edit < 10; edit++)
            {
                await Task.Delay(100, Token);
                edited = edited with
                {
                    Stations = [town.Stations[0] with { Id = $"new-{edit}" }, .. edited.Stations],
                    Vans = [town.Vans[0] with { Id = $"new-van-{edit}" }, .. edited.Vans],
                };
                await EditAsync(edited);
            }
        }
    }

    [Fact]
    public async Task A_city_that_cannot_be_prepared_leaves_the_old_one_running()
    {
        failureOfNextCity = new InvalidOperationException("No room for the tables.");
        await EditAsync(town with { Name = "Renamed" });

        Assert.Contains(warnings, warning => warning.Contains("last good city holds", StringComparison.Ordinal));
        Assert.Equal(town.Name, service.Latest.City.Name);
        await service.TellAsync(TestMessages.Start());

        failureOfNextCity = null;
        await EditAsync(town with { Name = "Renamed again" });
        Assert.Equal("Renamed again", service.Latest.City.Name);
    }

    [Fact]
    public async Task A_change_that_fails_in_the_writer_leaves_the_old_city_and_its_journal()
    {
        await service.TellAsync(TestMessages.Start());
        // A model with no stations fails only once the days' figures ask it for demand.
        var broken = new ServedCity(
            new Forecast(new City(town with { Name = "Broken" }), DemandModel.Always(new DayRates(stations: 0)))
        );

        await Assert.ThrowsAsync<CityChangeFailedException>(() =>
            service.Part<RunningCity>().ChangeCityAsync(broken, Token)
        );

        await service.TellAsync(TestMessages.Van("07:01", VanEventType.Departed, "B", 5));
        Assert.Equal(town.Name, service.Latest.City.Name);
        await service.RestartAsync();
        Assert.Equal(VanPhase.Driving, service.Latest.Vans[0].State.Report.Phase);
    }

    [Fact]
    public async Task A_change_that_the_disk_refuses_holds_up_no_message_and_is_tried_again()
    {
        await service.TellAsync(TestMessages.Start());
        var sql = service.Part<Database>().Connection;
        var large = town with
        {
            Stations =
            [
                .. town.Stations,
                .. Enumerable.Range(0, 500).Select(id => town.Stations[0] with { Id = $"{id}" }),
            ],
        };
        await EditAsync(town with { Name = "Settled" });
        sql.Execute($"PRAGMA max_page_count = {sql.ExecuteScalar<long>("PRAGMA page_count") + 5}");

        await EditAsync(large);
        await service.TellAsync(TestMessages.Clock("07:05"));
        Assert.Equal(4, service.Latest.City.Stations.Count);

        sql.Execute("PRAGMA max_page_count = 100000");
        using var watcher = new CityFolderWatcher(
            source,
            service.Part<RunningCity>(),
            service.Part<AlertBoard>(),
            new Microsoft.Extensions.Time.Testing.FakeTimeProvider()
        );
        await watcher.LookAsync(Token);
        Assert.Equal(504, service.Latest.City.Stations.Count);
    }

    [Fact]
    public async Task A_removed_van_loses_its_retained_plan_and_its_phone_and_comes_back_with_a_higher_version()
    {
        await service.TellAsync(TestMessages.Start());
        var version = service.Latest.Vans[0].Plan.Version;
        var phone = await ConnectAsync();
        await phone.InvokeAsync<JsonNode>("WatchVan", "van-1", Token);

        await EditAsync(town with { Vans = [town.Vans[1]] });

        Assert.Equal(["van-2"], await VansWithRetainedPlansAsync());
        await Eventually.TrueAsync(() => phone.State == HubConnectionState.Disconnected);
        await EditAsync(town);
        Assert.Empty(service.Latest.Vans[0].Plan.Stops);
        Assert.InRange(service.Latest.Vans[0].Plan.Version, version + 1, long.MaxValue);
        Assert.Equal(["van-1", "van-2"], await VansWithRetainedPlansAsync());
    }

    [Fact]
    public async Task A_van_that_was_removed_while_the_service_was_down_loses_its_retained_plan()
    {
        using var broker = await Mosquitto.StartAsync();
        var bus = new BusOptions { ExternalBroker = broker.Address };
        await service.RestartAsync(settings => settings with { Bus = bus });
        Assert.Equal(["van-1", "van-2"], await VansWithRetainedPlansAsync());

        var smaller = source.City.Forecast.With(town with { Vans = [town.Vans[1]] });
        await service.RestartAsync(settings => settings with { City = new ServedCity(smaller) });

        Assert.Equal(["van-2"], await VansWithRetainedPlansAsync());
    }

    [Fact]
    public async Task An_order_to_a_station_that_is_removed_is_reported_as_dropped()
    {
        var order = new Override("o", Town.At("07:01").ToInstant(), OverrideType.SendNext)
        {
            Van = "van-1",
            Place = "D",
        };
        await service.TellAsync(TestMessages.Start(), order);

        await EditAsync(town with { Stations = [.. town.Stations.SkipLast(1)] });

        var state = await service.JsonAsync("/api/state");
        Assert.Equal("stationRemoved", (string?)state["vans"]![0]!["droppedOrder"]!["reason"]);
        Assert.Equal(
            "orderDropped van-1 will not go to D as ordered: the station has left the city.",
            state["alerts"].Brief("kind", "text")
        );
    }

    [Fact]
    public async Task A_station_and_a_van_that_are_edited_out_and_back_in_keep_their_state_across_a_restart()
    {
        var at = Town.At("07:02").ToInstant();
        await service.TellAsync(
            TestMessages.Start(),
            TestMessages.Status("07:01", "A", 9),
            TestMessages.Van("07:01", VanEventType.Arrived, "C", 7),
            new Override("close", at, OverrideType.CloseStation) { Place = "A" },
            new Override("priority", at, OverrideType.SetPriority) { Place = "A", Priority = 3 },
            new Override("note", at, OverrideType.Note) { Van = "van-1", Text = "Fuel up" },
            new Override("send", at, OverrideType.SendNext)
            {
                Van = "van-1",
                Place = "D",
                Bikes = 2,
            }
        );
        var before = await DescribeAsync();

        await EditAsync(town with { Stations = [.. town.Stations.Skip(1).SkipLast(1)] });
        await EditAsync(town with { Stations = [town.Stations[1]], Vans = [town.Vans[1]] });
        await service.TellAsync(TestMessages.Clock("07:05"));
        await service.RestartAsync(settings => settings with { City = source.City });
        await EditAsync(town);

        Assert.Equal(before, await DescribeAsync());
        Assert.All(["Fuel up", "[9,", "\"load\":7", "\"place\":\"D\""], text => Assert.Contains(text, before));

        async Task<string> DescribeAsync()
        {
            var state = await service.JsonAsync("/api/state");
            var van = state["vans"]![0]!
                .AsObject()
                .Where(field => field.Key is "phase" or "place" or "load" or "note" or "order");
            JsonNode?[] parts =
            [
                state["bikes"],
                state["closed"],
                state["priorities"],
                new JsonObject(van.Select(Copy)),
            ];
            return string.Join(' ', parts.Select(part => part!.ToJsonString()));
        }

        static KeyValuePair<string, JsonNode?> Copy(KeyValuePair<string, JsonNode?> field) =>
            new(field.Key, field.Value?.DeepClone());
    }

    [Fact]
    public void The_journals_copy_of_a_city_reads_back_as_its_folder()
    {
        using var sql = Database.OpenReader(service.DataFolder);
        var packed = new MemoryStream(sql.ExecuteScalar<byte[]>("SELECT city FROM settings")!);
        using var unpacked = new System.IO.Compression.GZipStream(
            packed,
            System.IO.Compression.CompressionMode.Decompress
        );
        var copy = Directory.CreateDirectory(shell.Scratch("copy")).FullName;
        foreach (var (name, text) in JsonNode.Parse(unpacked)!["files"]!.AsObject())
            File.WriteAllText(Path.Combine(copy, name), (string?)text);

        var city = CityFolder.Open(copy, NullLogger.Instance).City;

        Assert.Equal(service.Latest.City.Stations, city.Stations);
        Assert.Equal(["van-1", "van-2"], city.Vans.Select(van => van.Id));
    }

    private void Save(CityDefinition city)
    {
        var folder = Directory.CreateDirectory(shell.Scratch("city")).FullName;
        File.WriteAllText(Path.Combine(folder, CityFolder.SettingsName), CityWriter.Settings(city));
        File.WriteAllText(Path.Combine(folder, CityFolder.StationsName), CityWriter.Stations(city));
    }

    private Task EditAsync(CityDefinition city)
    {
        Save(city);
        return source.ReadFolderAgainAsync(service.Part<RunningCity>(), Token);
    }

    private async Task<HubConnection> ConnectAsync()
    {
        var hub = new HubConnectionBuilder().WithUrl(new Uri(service.Address, "hub")).Build();
        hubs.Add(hub);
        await hub.StartAsync(Token);
        return hub;
    }

    /// <summary>A new subscriber gets the retained messages before any that it publishes itself.</summary>
    private async Task<string[]> VansWithRetainedPlansAsync()
    {
        using var bus = await service.ConnectAsync();
        var vans = new SortedSet<string>();
        await bus.PublishAsync("vans/marker/plan", "{}"u8.ToArray());
        await bus.NextAsync(TopicKind.Plan, (topic, _) =>
        {
            vans.Add(topic.Subject);
            return topic.Subject == "marker" ? topic.Subject : null;
        });
        return [.. vans.Where(van => van != "marker")];
    }
}
