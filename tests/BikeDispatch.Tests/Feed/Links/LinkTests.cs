using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Runtime;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Feed.Links;

public sealed class LinkTests
{
    private readonly Town town = new Town().Stock("B", 0);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task What_is_sent_while_the_service_is_down_is_sent_again_and_keeps_its_order()
    {
        await using var service = await RunningService.StartAsync(town.Forecast());
        using var link = new MqttLink(service.Broker, new Topics(), service.Latest.City, Token)
        {
            ResendAfter = TimeSpan.FromMilliseconds(100),
        };
        link.Connect();
        link.Send(TestMessages.Clock("06:00"));
        await service.RestartAsync(settings =>
        {
            link.Report(TestMessages.Status("06:30", "A", 4));
            link.Report(TestMessages.Status("06:30", "A", 3));
            return settings;
        });

        Assert.Equal(Town.Place("B"), Assert.Single(link.Send(TestMessages.Start())).Stops[0].Place);
        Assert.Equal(3, service.Latest.Stations.Bikes[0]);
    }

    [Fact]
    public async Task A_broker_with_no_service_is_reported()
    {
        using var broker = await Mosquitto.StartAsync();
        var soon = TimeSpan.FromMilliseconds(50);
        using var link = new MqttLink(broker.Address, new Topics(), town.Forecast().City, Token)
        {
            ResendAfter = soon,
            AnswerTimeout = soon,
        };
        link.Connect();
        Assert.StartsWith(
            "No service answers",
            Assert.Throws<TimeoutException>(() => link.Send(TestMessages.Start())).Message
        );
    }

    [Fact]
    public async Task Pacing_starts_with_the_first_message_and_then_holds_each_message_back()
    {
        var time = new FakeTimeProvider();
        var sent = new List<DateTimeOffset>();
        var inner = new RecordingLink(new InProcessLink(town.Dispatch("none").Dispatcher), _ =>
            sent.Add(time.GetUtcNow())
        );
        var link = new PacedLink(inner, speed: 60, time, Token);
        link.Send(TestMessages.Clock("07:00"));

        var held = Task.Run(() => link.Send(TestMessages.Clock("07:05")), Token);
        await Eventually.TrueAsync(() =>
        {
            time.Advance(TimeSpan.FromSeconds(1));
            return held.IsCompleted;
        });
        Assert.Equal(time.Start, sent[0]);
        Assert.True(sent[1] - time.Start >= TimeSpan.FromSeconds(5));
    }
}
