using System.Net;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Runtime.Alerts;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

/// <summary>The service against a real Mosquitto, whose ACL changes while both run.</summary>
public sealed class BrokerWatchTests : IDisposable
{
    private const string AllRights = "topic readwrite bikedispatch/v1/#";

    private readonly Shell shell = new();
    private readonly FakeTimeProvider time = new(TimeProvider.System.GetUtcNow());

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("topic readwrite other/#")]
    [InlineData("topic read bikedispatch/v1/#")]
    [InlineData("topic write bikedispatch/v1/#")]
    public async Task An_ACL_that_denies_our_topics_is_an_alert_until_it_is_fixed(string rights)
    {
        using var mosquitto = await StartMosquittoAsync(rights);
        using var other = await ListenAsync(mosquitto);
        // An earlier run's card must not be taken for this run's.
        using var earlier = await BusProbe.ConnectAsync(Other(mosquitto), new Topics(), new Town().Forecast().City);
        await earlier.PublishAsync("service", new ServiceCard("Town", "greedy").ToBytes(), retain: true);
        await using var service = await StartServiceAsync(mosquitto.Address);
        await service.Subscribed.WaitAsync(RunningService.Patience, Token);
        Assert.False(await IsReadyAsync(service));

        await PassTimeUntilAlertsAreAsync(service, "brokerDenied");
        Assert.False(await IsReadyAsync(service));
        await ChangeRightsAsync(mosquitto, AllRights);
        await PassTimeUntilAlertsAreAsync(service, "");

        Assert.True(await IsReadyAsync(service));
        await other.HearAsync("vans/van-1/plan");
        Assert.All(other.Heard, line => Assert.Matches("^(service |vans/van-1/plan |overrides .*probe)", line));
        Assert.Null(service.Latest.Now);
    }

    [Fact]
    public async Task An_ACL_that_lets_the_service_read_only_its_inbound_topics_is_enough()
    {
        var reads = new Topics().Inbound.Select(filter => $"\ntopic read {filter}");
        using var mosquitto = await StartMosquittoAsync($"topic write bikedispatch/v1/#{string.Concat(reads)}");
        await using var service = await StartServiceAsync(mosquitto.Address);

        await Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return IsReadyAsync(service);
        });
        await PassTimeUntilAlertsAreAsync(service, "");
        Assert.Null(service.Latest.Now);

        await ChangeRightsAsync(mosquitto, "topic write bikedispatch/v1/#");
        await PassTimeUntilAlertsAreAsync(service, "brokerDenied");
    }

    [Fact]
    public async Task A_healthy_broker_sees_no_probe_and_a_right_that_is_taken_away_later_is_noticed()
    {
        using var mosquitto = await StartMosquittoAsync(AllRights);
        using var other = await ListenAsync(mosquitto);
        await using var service = await StartServiceAsync(mosquitto.Address);
        await Eventually.TrueAsync(() => IsReadyAsync(service));
        for (var round = 0; round < 3; round++)
            await service.Part<BusConnection>().AskForCardAsync(Token);
        await other.PublishAsync(TestMessages.Status("07:00", "A", 1));
        await other.HearAsync("applied");
        Assert.Equal(
            ["service", "vans/van-1/plan", "stations/A/status", "acks"],
            other.Heard.Select(line => line.Split(' ')[0])
        );

        await ChangeRightsAsync(mosquitto, "topic readwrite other/#");
        await PassTimeUntilAlertsAreAsync(service, "brokerDenied");
        Assert.False(await IsReadyAsync(service));
    }

    [Fact]
    public async Task One_denied_topic_is_named_once_a_message_is_lost_there_and_no_probe_is_dispatched()
    {
        using var mosquitto = await StartMosquittoAsync($"{AllRights}\ntopic deny bikedispatch/v1/stations/#");
        using var other = await ListenAsync(mosquitto);
        await using var service = await StartServiceAsync(mosquitto.Address);
        await Eventually.TrueAsync(() => IsReadyAsync(service));
        var status = MessageJson.ToBytes(TestMessages.Status("07:00", "A", 1), Town.Calendar.Zone);
        await service
            .Part<BusConnection>()
            .TryPublishAsync([("bikedispatch/v1/stations/A/status", status)], retain: false, Token);

        await PassTimeUntilAlertsAreAsync(service, "brokerDenied");
        Assert.Contains("stations/A/status", service.Part<AlertBoard>().Current().Single().Text);
        await ChangeRightsAsync(mosquitto, AllRights);
        await PassTimeUntilAlertsAreAsync(service, "");

        await other.PublishAsync(TestMessages.Status("07:00", "A", 1));
        await other.HearAsync("applied");
        Assert.Single(other.Heard, line => line.StartsWith("acks", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_broker_that_is_down_for_a_minute_is_an_alert_and_one_that_refuses_is_another()
    {
        var port = Mosquitto.FreePort();
        var started = time.GetUtcNow();
        await using var service = await StartServiceAsync(new MqttAddress("127.0.0.1", port));
        await PassTimeUntilAlertsAreAsync(service, "brokerDown");
        Assert.True(time.GetUtcNow() - started >= TimeSpan.FromMinutes(1));

        using (await Mosquitto.StartAsync(port, _ => $"listener {port} 127.0.0.1\nallow_anonymous false\n"))
            await PassTimeUntilAlertsAreAsync(service, "brokerDenied");
        using var mosquitto = await Mosquitto.StartAsync(port);
        await PassTimeUntilAlertsAreAsync(service, "");
        Assert.True(await IsReadyAsync(service));
    }

    private static MqttAddress Other(Mosquitto mosquitto) => mosquitto.Address with { User = "other", Password = "-" };

    private static async Task<Device> ListenAsync(Mosquitto mosquitto)
    {
        var device = await Device.ConnectAsync(Other(mosquitto));
        await device.SubscribeAsync("#");
        return device;
    }

    private static async Task<bool> IsReadyAsync(LiveService service)
    {
        using var http = new HttpClient { BaseAddress = service.Address };
        using var answer = await http.GetAsync("/readyz", Token);
        return answer.StatusCode == HttpStatusCode.OK;
    }

    private Task PassTimeUntilAlertsAreAsync(LiveService service, string keys) =>
        Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return string.Join(", ", service.Part<AlertBoard>().Current().Select(alert => alert.Key)) == keys;
        });

    private Task<LiveService> StartServiceAsync(MqttAddress broker) =>
        LiveService.StartAsync(
            RunningService.SettingsFor(new Town().Forecast(), shell.Scratch("data")) with
            {
                Bus = new BusOptions { ExternalBroker = broker },
                Time = time,
            }
        );

    /// <param name="rights">The service's. It gives no user name, so they stand before the first user.</param>
    private void WriteAcl(string rights) =>
        File.WriteAllText(shell.Scratch("acl"), $"{rights}\n\nuser other\n{AllRights}\n");

    private Task ChangeRightsAsync(Mosquitto mosquitto, string rights)
    {
        WriteAcl(rights);
        return mosquitto.ReloadAsync();
    }

    private Task<Mosquitto> StartMosquittoAsync(string rights)
    {
        WriteAcl(rights);
        return Mosquitto.StartAsync(settingsForPort: port =>
            $"""
                user {Environment.UserName}
                listener {port} 127.0.0.1
                allow_anonymous true
                set_tcp_nodelay true
                acl_file {shell.Scratch("acl")}

                """
        );
    }
}
