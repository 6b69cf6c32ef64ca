using System.Buffers;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Links;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using MQTTnet;

namespace BikeDispatch.Tests.Host.Runtime.Kills;

/// <summary>The stations and vans on a bad network: they send out of order and twice, and again until acked.</summary>
internal sealed class Senders(City city, Random random) : IDisposable
{
    private readonly Topics topics = new();
    private readonly List<Message> unacked = [];
    private IMqttClient? client;

    /// <summary>The first ack of each message. Once it has come, that message is never sent again.</summary>
    public ConcurrentDictionary<string, Ack> Acks { get; } = new();

    /// <summary>In the order heard.</summary>
    public ConcurrentQueue<(Plan Plan, string Json)> Plans { get; } = new();

    public int Sent { get; private set; }

    public Place? NextStopOf(VanIndex van) =>
        Plans.LastOrDefault(heard => heard.Plan.Van == van).Plan?.FirstStop?.Place;

    public void Add(IEnumerable<Message> messages)
    {
        var before = unacked.Count;
        unacked.AddRange(messages);
        Sent += unacked.Count - before;
    }

    public async Task ConnectAsync(MqttAddress broker)
    {
        client?.Dispose();
        var own = new MqttClientFactory().CreateMqttClient();
        client = own;
        own.ApplicationMessageReceivedAsync += received => Hear(own, received.ApplicationMessage);
        await own.JoinAsync(
            broker.ClientOptions("test"),
            [topics.Acks, topics.Prefix + "vans/+/plan"],
            TestContext.Current.CancellationToken
        );
    }

    /// <summary>Returns as soon as that many messages are acked, with the rest under way.</summary>
    public async Task SendUntilAsync(int acked, ServiceProcess service)
    {
        var waited = Stopwatch.StartNew();
        while (Acks.Count < acked)
        {
            service.AssertAlive();
            Assert.True(waited.Elapsed < RunningService.Patience, $"Only {Acks.Count} of {acked} messages were acked.");
            unacked.RemoveAll(message => Acks.ContainsKey(message.Id));
            var shuffled = unacked
                .Index()
                .SelectMany(item => Enumerable.Repeat(item, random.Next(5) == 0 ? 2 : 1))
                .OrderBy(item => item.Index + random.Next(12))
                .Select(item => item.Item)
                .ToList();
            foreach (var message in shuffled.TakeWhile(_ => Acks.Count < acked))
            {
                await client!.PublishAsync(
                    topics.Of(message),
                    MessageJson.ToBytes(message, city.Calendar.Zone),
                    retain: false,
                    CancellationToken.None
                );
            }

            for (var pause = 0; pause < 200 && Acks.Count < acked; pause++)
                await Task.Delay(1);
        }
    }

    public void Dispose() => client?.Dispose();

    private Task Hear(IMqttClient receiver, MqttApplicationMessage message)
    {
        var topic = topics.Parse(message.Topic);
        var payload = message.Payload.ToArray();
        if (topic.Kind == TopicKind.Acks && AckJson.Read(payload) is { Id: { } id } ack)
            Acks.TryAdd(id, ack);
        // Plans are in order only within one connection.
        else if (topic.Kind == TopicKind.Plan && receiver == client)
            Plans.Enqueue((PlanJson.Read(topic.Subject, payload, city)!, Encoding.UTF8.GetString(payload)));
        return Task.CompletedTask;
    }
}
