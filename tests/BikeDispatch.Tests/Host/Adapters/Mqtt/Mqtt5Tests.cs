using System.Collections.Concurrent;
using BikeDispatch.Messages;
using MQTTnet;
using MQTTnet.Formatter;
using MQTTnet.Protocol;

namespace BikeDispatch.Tests.Host.Adapters.Mqtt;

/// <summary>What the service's own broker owes a client of MQTT 5.</summary>
public class Mqtt5Tests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_client_with_no_id_is_told_the_one_that_it_was_given()
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast());
        using var first = new MqttClientFactory().CreateMqttClient();
        using var second = new MqttClientFactory().CreateMqttClient();

        var assigned = (await first.ConnectAsync(OptionsFor(service, clientId: ""), Token)).AssignedClientIdentifier;
        Assert.NotEmpty(assigned);
        var again = await second.ConnectAsync(OptionsFor(service, assigned), Token);

        Assert.Null(again.AssignedClientIdentifier);
        await Eventually.TrueAsync(() => !first.IsConnected);
    }

    [Theory]
    [InlineData(MqttQualityOfServiceLevel.AtLeastOnce)]
    [InlineData(MqttQualityOfServiceLevel.ExactlyOnce)]
    public async Task No_more_messages_are_unconfirmed_than_the_Receive_Maximum(MqttQualityOfServiceLevel level)
    {
        const string Topic = Topics.DefaultPrefix + "notes";
        await using var service = await RunningService.StartAsync(new Town().Forecast());
        using var client = new MqttClientFactory().CreateMqttClient();
        var received = new ConcurrentQueue<MqttApplicationMessageReceivedEventArgs>();
        client.ApplicationMessageReceivedAsync += message =>
        {
            message.AutoAcknowledge = false;
            received.Enqueue(message);
            return Task.CompletedTask;
        };
        var options = OptionsFor(service, "slow");
        options.ReceiveMaximum = 2;
        await client.ConnectAsync(options, Token);
        await client.SubscribeAsync(Topic, level, Token);

        for (var number = 1; number <= 5; number++)
            await client.PublishStringAsync(Topic, $"{number}", level, retain: false, Token);
        // QoS 0 does not count, so it marks where the others would have come.
        await client.PublishStringAsync(Topic, "mark", MqttQualityOfServiceLevel.AtMostOnce, retain: false, Token);
        await Eventually.TrueAsync(() => Heard().EndsWith("mark", StringComparison.Ordinal));
        await client.PingAsync(Token);
        Assert.Equal("1 2 mark", Heard());

        foreach (var index in (int[])[0, 1, 3])
        {
            var before = received.Count;
            await received.ElementAt(index).AcknowledgeAsync(Token);
            await Eventually.TrueAsync(() => received.Count == before + 1);
        }
        Assert.Equal("1 2 mark 3 4 5", Heard());

        string Heard() => string.Join(' ', received.Select(each => each.ApplicationMessage.ConvertPayloadToString()));
    }

    private static MqttClientOptions OptionsFor(RunningService service, string clientId)
    {
        var options = service.PublicBroker.ClientOptions("test");
        options.ProtocolVersion = MqttProtocolVersion.V500;
        options.ClientId = clientId;
        return options;
    }
}
