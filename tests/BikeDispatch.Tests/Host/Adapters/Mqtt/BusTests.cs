using System.Net;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Tests.Host.Runtime;
using Dapper;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

public sealed class BusTests
{
    private readonly Town town = new Town().Stock("B", 0);

    [Fact]
    public async Task A_malformed_message_is_rejected_and_kept_and_disturbs_nothing()
    {
        await using var service = await RunningService.StartAsync(town.Forecast());
        using var bus = await service.ConnectAsync();
        await bus.SendAsync(TestMessages.Start());
        var before = service.Latest;

        Ack[] acks =
        [
            await bus.SendAsync("stations/A/status", [0xff, 0xfe]),
            await bus.SendAsync("stations/A/status", []),
            await bus.SendAsync("clock", new byte[1_000_000]),
            await bus.SendAsync(TestMessages.Status("07:01", "Z", 1)),
            await bus.SendAsync(TestMessages.Status("07:01", "A", -1) with { Id = "fixed" }),
            await bus.SendAsync(TestMessages.Van("07:01", VanEventType.Moved, "A", 11)),
        ];

        Assert.All(acks, ack => Assert.Equal(AckStatus.Rejected, ack.Status));
        Assert.All(acks, ack => Assert.NotEmpty(ack.Reason!));
        Assert.Equal(before.Now, service.Latest.Now);
        Assert.Equal(before.Vans[0], service.Latest.Vans[0]);
        Assert.Equal(before.Stations.Bikes, service.Latest.Stations.Bikes);
        using (var sql = Database.OpenReader(service.DataFolder))
            Assert.Equal(acks.Length, sql.ExecuteScalar<int>("SELECT count(*) FROM journal WHERE status = 'rejected'"));

        Assert.Equal(
            AckStatus.Applied,
            (await bus.SendAsync(TestMessages.Status("07:01", "A", 1) with { Id = "fixed" })).Status
        );
    }

    [Fact]
    public async Task A_duplicate_changes_nothing_and_repeats_the_plans_even_after_a_restart()
    {
        await using var service = await RunningService.StartAsync(town.Forecast());
        var start = TestMessages.Start();
        using var bus = await service.ConnectAsync();
        var first = await bus.SendAsync(start);
        await bus.SendAsync(TestMessages.Van("07:00", VanEventType.Departed, "C", 5));
        await service.RestartAsync();

        using var again = await service.ConnectAsync();
        var second = await again.SendAsync(start);
        Assert.Equal(AckStatus.Applied, first.Status);
        Assert.Equal(AckStatus.Duplicate, second.Status);
        Assert.Equal([new("van-1", 1)], second.Plans);
        Assert.Equal(Town.Place("C"), service.Latest.Vans[0].State.Report.Place);
    }

    [Fact]
    public async Task A_plan_is_published_before_the_ack_that_names_it()
    {
        await using var service = await RunningService.StartAsync(town.Forecast());
        using var bus = await service.ConnectAsync();
        var start = TestMessages.Start();
        await bus.PublishAsync("vans/van-1/events", MessageJson.ToBytes(start, Town.Calendar.Zone));

        var plan = await bus.NextPlanAsync(plan => plan.CausedBy == start.Id);
        var ack = await bus.NextAsync(TopicKind.Acks, (_, json) => AckJson.Read(json));
        Assert.Equal(Town.Place("B"), plan.Stops[0].Place);
        Assert.Equal(plan.Version, ack.Plans["van-1"]);
    }

    [Fact]
    public async Task The_service_outlives_its_broker_and_gives_the_next_one_every_plan()
    {
        var first = await Mosquitto.StartAsync();
        await using var service = await RunningService.StartAsync(town.Forecast(), change: settings =>
            settings with
            {
                Bus = new BusOptions { ExternalBroker = first.Address },
            }
        );
        using (first)
        using (var bus = await service.ConnectAsync())
            await bus.SendAsync(TestMessages.Start());
        using var http = new HttpClient { BaseAddress = service.Address };
        await Eventually.TrueAsync(async () =>
            (await http.GetAsync("/healthz")).StatusCode == HttpStatusCode.ServiceUnavailable
        );

        using var second = await Mosquitto.StartAsync(first.Address.Port);
        await Eventually.TrueAsync(async () => (await http.GetAsync("/healthz")).IsSuccessStatusCode);
        using var late = await service.ConnectAsync();
        Assert.Equal(1, (await late.NextPlanAsync(_ => true)).Version);
        Assert.Equal(AckStatus.Applied, (await late.SendAsync(TestMessages.Clock("07:05"))).Status);
    }

    [Fact]
    public async Task What_an_earlier_run_left_retained_misleads_neither_the_service_nor_the_feed()
    {
        using var broker = await Mosquitto.StartAsync();
        var city = town.Forecast().City;
        using var bus = await BusProbe.ConnectAsync(broker.Address, new Topics(), city);
        await bus.PublishAsync(
            "vans/van-1/events",
            MessageJson.ToBytes(TestMessages.Start(), Town.Calendar.Zone),
            retain: true
        );
        await bus.PublishAsync(
            "vans/van-1/plan",
            PlanJson.ToBytes(new Plan(Town.FirstVan, Version: 999, Town.At("06:00"), "old", []), city),
            retain: true
        );
        using var link = new MqttLink(broker.Address, new Topics(), city, TestContext.Current.CancellationToken)
        {
            AnswerTimeout = RunningService.Patience,
        };
        link.Connect();

        await using var service = await RunningService.StartAsync(city, change: settings =>
            settings with
            {
                Bus = new BusOptions { ExternalBroker = broker.Address },
            }
        );
        var start = TestMessages.Start();
        var plan = Assert.Single(link.Send(start));
        Assert.Equal(1, plan.Version);
        Assert.Equal(start.Id, plan.CausedBy);
    }

    [Fact]
    public async Task On_the_wall_clock_a_station_that_runs_empty_soon_changes_the_route()
    {
        var time = new FakeTimeProvider(Town.At("07:00").ToInstant().ToDateTimeOffset());
        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Dispatch = settings.Dispatch with { Clock = ClockSource.Wall },
                Time = time,
            }
        );
        await Eventually.TrueAsync(() => service.Latest.Now is not null);
        using var bus = await service.ConnectAsync();
        await bus.SendAsync(TestMessages.Start());
        await bus.SendAsync(TestMessages.Status("07:00", "C", 0));

        time.Advance(TimeSpan.FromSeconds(2));
        var plan = await bus.NextPlanAsync(plan => plan.Stops.Any(stop => stop.Place == Town.Place("C")));
        Assert.Equal(Town.At("07:00:02"), plan.At);

        time.Advance(TimeSpan.FromSeconds(58));
        await Eventually.TrueAsync(() => service.Latest.Now == Town.At("07:01"));
    }
}
