using System.Net;
using System.Net.Sockets;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Tests.Host.Adapters.Access;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.Extensions.Time.Testing;
using MQTTnet;
using static MQTTnet.MqttClientConnectResultCode;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

public sealed class BrokerAccessTests : IAsyncLifetime
{
    private static readonly string[] EveryTopic =
    [
        "stations/A/status",
        "vans/van-1/events",
        "vans/van-1/position",
        "vans/van-1/plan",
        "vans/van-10/events",
        "vans/van-10/position",
        "vans/van-10/plan",
        "overrides",
        "clock",
        "reset",
        "acks",
        "service",
        "other",
    ];

    private static readonly string[] Wildcards =
    [
        "#",
        "+",
        "+/+/plan",
        "vans/#",
        "vans/+/plan",
        "vans/van-1/#",
        "stations/#",
    ];

    private readonly FakeTimeProvider time = new();
    private RunningService service = null!;
    private Credentials credentials = null!;

    public async ValueTask InitializeAsync()
    {
        service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Time = time,
            }
        );
        credentials = Credentials.Open(service.DataFolder);
    }

    public ValueTask DisposeAsync()
    {
        credentials.Dispose();
        return service.DisposeAsync();
    }

    [Theory]
    [InlineData("Feed", null, "stations/A/status", "stations/A/status acks service stations/#")]
    [InlineData(
        "Van",
        "van-1",
        "vans/van-1/events vans/van-1/position",
        "vans/van-1/events vans/van-1/position vans/van-1/plan acks service vans/van-1/#"
    )]
    [InlineData(
        "Van",
        "van-10",
        "vans/van-10/events vans/van-10/position",
        "vans/van-10/events vans/van-10/position vans/van-10/plan acks service"
    )]
    [InlineData(
        "Operator",
        null,
        "stations/A/status vans/van-1/events vans/van-1/position vans/van-10/events vans/van-10/position "
            + "overrides clock reset",
        null
    )]
    public async Task Each_role_publishes_and_reads_only_its_topics(
        string role,
        string? van,
        string published,
        string? read
    )
    {
        using var device = await Device.ConnectAsync(Add("device", Enum.Parse<Role>(role), van));
        using var listener = await Device.ConnectAsync(service.Broker);
        await listener.SubscribeAsync("#");

        List<string> granted = [];
        List<string> filters = [.. EveryTopic, .. Wildcards];
        foreach (var filter in filters)
        {
            if (await device.SubscribeAsync(filter))
                granted.Add(filter);
        }
        foreach (var topic in EveryTopic)
            await device.PublishAsync(topic, "sent-by-device"u8.ToArray());
        await listener.PublishAsync("acks", "the-end"u8.ToArray());
        await Task.WhenAll(listener.HearAsync("the-end"), device.HearAsync("the-end"));

        Assert.Equal(read ?? string.Join(' ', filters), string.Join(' ', granted));
        var carried = listener.Heard.Select(line => line.Split(' ')).Where(words => words is [_, "sent-by-device"]);
        Assert.Equal(published, string.Join(' ', carried.Select(words => words[0])));
        Assert.Equal(granted.Contains("vans/van-1/plan"), device.HasHeard("vans/van-1/plan {"));
    }

    [Fact]
    public async Task Strangers_wrong_secrets_and_accounts_of_the_pages_stay_out()
    {
        var feed = Add("feed", Role.Feed);
        MqttAddress[] refused =
        [
            feed with
            {
                Password = "wrong",
            },
            feed with
            {
                Password = null,
            },
            feed with
            {
                User = BrokerAuthorization.ServiceUser,
            },
            feed with
            {
                User = BrokerAuthorization.ServiceUser,
                Password = null,
            },
            Add("link", Role.Driver, "van-1"),
            Add("desk", Role.Dispatcher),
            Add("metrics", Role.Monitor),
            Add("operator", Role.Operator) with
            {
                Password = feed.Password,
            },
        ];

        Assert.Equal(NotAuthorized, await Device.TryAsync(service.PublicBroker));
        foreach (var login in refused)
            Assert.Equal(BadUserNameOrPassword, await Device.TryAsync(login));
        Assert.Equal(Success, await Device.TryAsync(feed));
    }

    [Fact]
    public async Task The_first_account_drops_strangers_and_revoking_drops_its_client_and_its_will()
    {
        using var stranger = await Device.ConnectAsync(service.PublicBroker);
        Assert.Equal(Success, stranger.Admitted);
        var login = Add("feed", Role.Feed);
        using var feed = await Device.ConnectAsync(login, WillOn("stations/A/status"));
        using var kept = await Device.ConnectAsync(Add("kept", Role.Operator));
        await kept.SubscribeAsync("#");
        await Eventually.TrueAsync(() => !stranger.IsConnected);
        Assert.True(feed.IsConnected);

        credentials.Revoke("feed");

        await Eventually.TrueAsync(() => !feed.IsConnected);
        Assert.Equal(BadUserNameOrPassword, await Device.TryAsync(login));
        await kept.PublishAsync(TestMessages.Status("07:00", "A", 1));
        await kept.HearAsync("applied");
        Assert.False(kept.HasHeard("last-will"));
    }

    [Fact]
    public async Task Behind_a_proxy_it_is_closed_even_with_no_account()
    {
        await using var guarded = await Guarded.StartAsync(settings =>
            settings with
            {
                Web = settings.Web with { BehindProxy = true },
            }
        );
        guarded.Credentials.Revoke("desk");
        var broker = guarded.Service.Part<IBroker>();
        Assert.False(guarded.Service.Part<Credentials>().Any);

        Assert.Equal(NotAuthorized, await Device.TryAsync(broker.PublicAddress));
        Assert.Equal(Success, await Device.TryAsync(broker.Address));
    }

    [Fact]
    public async Task A_client_of_MQTT_5_needs_no_id_and_is_told_of_a_refusal()
    {
        using var feed = await Device.ConnectAsync(Add("feed", Role.Feed), options =>
        {
            options.ProtocolVersion = MQTTnet.Formatter.MqttProtocolVersion.V500;
            options.ClientId = "";
        });

        Assert.Equal(
            MqttClientPublishReasonCode.NotAuthorized,
            (await feed.PublishAsync("vans/van-1/plan", [])).ReasonCode
        );
    }

    [Fact]
    public async Task A_will_needs_the_right_to_its_topic()
    {
        var login = Add("feed", Role.Feed);
        using var listener = await Device.ConnectAsync(service.Broker);
        await listener.SubscribeAsync("#");

        Assert.Equal(NotAuthorized, await Device.TryAsync(login, WillOn("vans/van-1/plan")));
        Assert.Equal(Success, await Device.TryAsync(login, WillOn("stations/A/status")));

        await listener.HearAsync("stations/A/status last-will");
        Assert.False(listener.HasHeard("plan last-will"));
    }

    [Fact]
    public async Task Only_the_same_account_takes_over_a_client_id()
    {
        static void SameId(MqttClientOptions options) => options.ClientId = "same";
        var login = Add("van", Role.Van, "van-1");
        using var van = await Device.ConnectAsync(login, SameId);

        using var feed = await Device.ConnectAsync(Add("feed", Role.Feed), SameId);
        Assert.Equal(Success, feed.Admitted);
        Assert.True(await van.SubscribeAsync("acks"));

        using var again = await Device.ConnectAsync(login, SameId);
        await Eventually.TrueAsync(() => !van.IsConnected);
        Assert.True(await feed.SubscribeAsync("acks"));
    }

    [Fact]
    public async Task Failed_sign_ins_hold_up_their_name_and_then_their_address_but_never_the_service()
    {
        var feed = Add("feed", Role.Feed);
        var other = Add("other", Role.Feed);
        for (var tries = 0; tries < BrokerSignInLimits.FailuresPerName; tries++)
            await Device.TryAsync(feed with { Password = "wrong" });
        Assert.Equal(ServerUnavailable, await Device.TryAsync(feed));
        Assert.Equal(Success, await Device.TryAsync(other));

        for (var tries = BrokerSignInLimits.FailuresPerName; tries < BrokerSignInLimits.FailuresPerAddress; tries++)
            await Device.TryAsync(feed with { User = $"name-{tries}" });
        Assert.Equal(ServerUnavailable, await Device.TryAsync(other));
        Assert.Equal(Success, await Device.TryAsync(service.Broker));

        time.Advance(SignInLimiter.Window);
        Assert.Equal(Success, await Device.TryAsync(feed));
    }

    [Fact]
    public async Task A_packet_past_the_limit_ends_its_connection_alone()
    {
        var token = TestContext.Current.CancellationToken;
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, service.PublicBroker.Port, token);
        await socket.GetStream().WriteAsync(new byte[] { 0x10, 0xff, 0xff, 0x7f }, token);
        Assert.Equal(0, await socket.GetStream().ReadAsync(new byte[1], token));

        using var large = await Device.ConnectAsync(service.PublicBroker);
        using var small = await Device.ConnectAsync(service.PublicBroker);
        await Assert.ThrowsAnyAsync<Exception>(() => large.PublishAsync("clock", new byte[PacketLimit.LargestPacket]));
        await small.SubscribeAsync("acks");
        await small.PublishAsync(TestMessages.Status("07:00", "A", 1));
        await small.HearAsync("applied");
        Assert.False(small.HasHeard("rejected"));
    }

    [Fact]
    public async Task With_a_certificate_it_speaks_only_TLS_and_sends_the_chain()
    {
        var authority = new TestAuthority();
        await service.RestartAsync(settings =>
            settings with
            {
                Bus = settings.Bus with
                {
                    Certificate = new ServerCertificate(authority.Server, [authority.Intermediate]),
                },
            }
        );
        var login = Add("feed", Role.Feed) with { Authorities = [authority.Root] };

        using var feed = await Device.ConnectAsync(login);
        await feed.SubscribeAsync("acks");
        await feed.PublishAsync(TestMessages.Status("07:00", "A", 1));

        await feed.HearAsync("applied");
        await Assert.ThrowsAnyAsync<Exception>(() => Device.TryAsync(login with { Tls = false }));
        var otherHost = await Assert.ThrowsAnyAsync<Exception>(() =>
            Device.TryAsync(login with { Host = "localhost" })
        );
        Assert.Contains("certificate", MqttClients.Misconfiguration(otherHost), StringComparison.Ordinal);
    }

    private static Action<MqttClientOptions> WillOn(string topic) =>
        options =>
        {
            options.WillTopic = Messages.Topics.DefaultPrefix + topic;
            options.WillPayload = "last-will"u8.ToArray();
        };

    private MqttAddress Add(string name, Role role, string? van = null) =>
        service.PublicBroker with
        {
            User = name,
            Password = credentials.Add(name, role, van),
        };
}
