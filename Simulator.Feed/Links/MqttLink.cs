using System.Buffers;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using MQTTnet;

namespace BikeDispatch.Feed.Links;

/// <summary>
/// Reaches a running service through a broker, and keeps in step with it by acks. Its calls block, like the world that
/// makes them.
/// </summary>
internal sealed class MqttLink(MqttAddress broker, Topics topics, City city, CancellationToken cancellation)
    : IDispatcherLink,
        IDisposable
{
    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly MqttClientOptions clientOptions = broker.ClientOptions("feed");
    private readonly MqttReplies replies = new(topics, city);
    private long statuses;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public TimeSpan ResendAfter { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long to wait for a first answer. A service that has answered gets six times as long, enough to restart.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromSeconds(10);

    public ServiceCard? Service => replies.Service;

    public void Connect()
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            replies.Receive(message.Topic, message.Payload.ToArray(), message.Retain);
            return Task.CompletedTask;
        };
        var error = Join();
        if (MqttClients.Misconfiguration(error) is { } mend)
            throw new InputException($"{broker}: {mend}");
        if (error is not null)
        {
            throw new IOException(
                $"No broker answers at {broker} ({error.GetBaseException().Message}). Start `bikedispatch serve --clock events`, or correct --broker.",
                error
            );
        }
    }

    public void Report(StationStatus status)
    {
        WaitUntil(() => replies.Unacked.Count < UnackedMessages.Window);
        // The number keeps a status that is sent again from undoing a later one of the same second.
        Post(status with { Seq = ++statuses });
    }

    public IReadOnlyList<Plan> Send(Message message)
    {
        Flush();
        Post(message);
        WaitUntil(() => replies.Unacked.Count == 0 && replies.HasNamedPlans);
        return replies.TakeNewPlans();
    }

    /// <summary>Waits for the acks of all that was sent.</summary>
    public void Flush() => WaitUntil(() => replies.Unacked.Count == 0);

    public void Dispose() => client.Dispose();

    private void Post(Message message)
    {
        var outgoing = new OutgoingMessage(
            message.Id,
            topics.Of(message),
            MessageJson.ToBytes(message, city.Calendar.Zone)
        );
        replies.Unacked.Add(outgoing);
        _ = PublishAsync(outgoing);
    }

    private async Task PublishAsync(OutgoingMessage message)
    {
        try
        {
            await client.PublishAsync(message.Topic, message.Payload, retain: false, cancellation);
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            // No ack will come, so it is sent again.
        }
    }

    private void WaitUntil(Func<bool> done)
    {
        var started = Time.GetTimestamp();
        while (!replies.WaitUntil(done, ResendAfter, cancellation))
        {
            if (Time.GetElapsedTime(started) > (replies.EverAcked ? 6 * Patience : Patience))
            {
                throw new TimeoutException(
                    replies.EverAcked
                        ? $"The service on {broker} stopped answering. Start it again, and then the replay."
                        : $"No service answers on {broker} under {topics.Prefix}. Start `bikedispatch serve --clock events` with the same --broker and --topic-prefix."
                );
            }
            // Subscribing again brings the retained plans, in case one was missed.
            replies.TrustRetainedPlans();
            if (Join() is not null)
                continue;
            foreach (var message in replies.Unacked.ToArray())
                _ = PublishAsync(message);
        }
    }

    private Exception? Join()
    {
        try
        {
            client
                .JoinAsync(clientOptions, [topics.Acks, topics.AllPlans, topics.Service], cancellation)
                .GetAwaiter()
                .GetResult();
            return null;
        }
        catch (Exception error) when (MqttClients.IsOutage(error))
        {
            cancellation.ThrowIfCancellationRequested();
            return error;
        }
    }
}
