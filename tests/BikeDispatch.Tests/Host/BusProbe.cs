using System.Buffers;
using System.Threading.Channels;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using MQTTnet;

namespace BikeDispatch.Tests.Host;

/// <summary>A plain MQTT client that sends anything, and hears everything under the prefix.</summary>
internal sealed class BusProbe(Topics topics, City city) : IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly Channel<(Topic Topic, byte[] Payload)> heard = Channel.CreateUnbounded<(Topic, byte[])>();

    public static async Task<BusProbe> ConnectAsync(MqttAddress broker, Topics topics, City city)
    {
        var probe = new BusProbe(topics, city);
        probe.client.ApplicationMessageReceivedAsync += probe.OnReceived;
        await probe.client.JoinAsync(
            broker.ClientOptions("test"),
            [topics.Prefix + "#"],
            TestContext.Current.CancellationToken
        );
        return probe;
    }

    public Task PublishAsync(string topic, byte[] payload, bool retain = false) =>
        client.PublishAsync(topics.Prefix + topic, payload, retain, TestContext.Current.CancellationToken);

    public Task<Ack> SendAsync(Message message) =>
        SendAsync(new Topics("").Of(message), MessageJson.ToBytes(message, city.Calendar.Zone));

    public async Task<Ack> SendAsync(string topic, byte[] payload)
    {
        var id = MessageJson.Read(new Topic(TopicKind.Clock), payload).Id;
        await PublishAsync(topic, payload);
        return await NextAsync(TopicKind.Acks, (_, json) => AckJson.Read(json) is { } ack && ack.Id == id ? ack : null);
    }

    public Task<Plan> NextPlanAsync(Func<Plan, bool> wanted) =>
        NextAsync(TopicKind.Plan, (topic, json) =>
            PlanJson.Read(topic.Subject, json, city) is { } plan && wanted(plan) ? plan : null
        );

    /// <summary>Skips what is heard until <paramref name="pick"/> finds something.</summary>
    public async Task<T> NextAsync<T>(TopicKind kind, Func<Topic, byte[], T?> pick)
        where T : class
    {
        using var patience = new CancellationTokenSource(RunningService.Patience);
        while (true)
        {
            var (topic, payload) = await heard.Reader.ReadAsync(patience.Token);
            if (topic.Kind == kind && pick(topic, payload) is { } found)
                return found;
        }
    }

    public void Dispose() => client.Dispose();

    private async Task OnReceived(MqttApplicationMessageReceivedEventArgs received)
    {
        var message = received.ApplicationMessage;
        await heard.Writer.WriteAsync((topics.Parse(message.Topic), message.Payload.ToArray()));
    }
}
