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
    /// <summary>A service that has answered gets this many times as long, which is enough to restart.</summary>
    private const int RestartTimeoutFactor = 6;

    private readonly IMqttClient client = new MqttClientFactory().CreateMqttClient();
    private readonly MqttClientOptions clientOptions = broker.ClientOptions("feed");
    private readonly MqttReplies replies = new(topics, city);
    private long statusesSent;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public TimeSpan ResendAfter { get; init; } = TimeSpan.FromSeconds(2);

    /// <summary>How long to wait for a first answer. </summary>
    public TimeSpan AnswerTimeout { get; init; } = TimeSpan.FromSeconds(10);

    public ServiceCard? Service => replies.Service;

    public void Connect()
    {
        client.ApplicationMessageReceivedAsync += received =>
        {
            var message = received.ApplicationMessage;
            replies.Receive(message.Topic, message.Payload.ToArray(), message.Retain);
            return Task.CompletedTask;
        };
        var error = TryJoin();
        if (MqttClients.Misconfiguration(error) is { } advice)
            throw new InputException($"{broker}: {advice}");
        if (error is not null)
        {
            throw new IOException(
                $"No broker answers at {broker} ({error.GetBaseException().Message}). "
                    + "Start `bikedispatch serve --clock events`, or correct --broker.",
                error
            );
        }
    }

    public void Report(StationStatus status)
    {
        WaitUntil(() => replies.Unacked.Count < UnackedMessages.Window);
        statusesSent++;
        // The number keeps a status that is sent again from undoing a later one of the same second.
        StartSending(status with { Seq = statusesSent });
    }

    public IReadOnlyList<Plan> Send(Message message)
    {
        Flush();
        StartSending(message);
        WaitUntil(() => replies.Unacked.Count == 0 && replies.HasAckedPlans);
        return replies.TakeNewPlans();
    }

    /// <summary>Waits for the acks of all that was sent.</summary>
    public void Flush() => WaitUntil(() => replies.Unacked.Count == 0);

    public void Dispose() => client.Dispose();

    private void StartSending(Message message)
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

    /// <summary>While it waits, it now and then joins the broker again and resends what is unacked.</summary>
    private void WaitUntil(Func<bool> isDone)
    {
        var started = Time.GetTimestamp();
        while (!replies.WaitUntil(isDone, ResendAfter, cancellation))
        {
            ThrowIfWaitedTooLong(Time.GetElapsedTime(started));
            // Subscribing again brings the retained plans, in case one was missed.
            replies.TrustRetainedPlans();
            if (TryJoin() is not null)
                continue;
            foreach (var message in replies.Unacked.ToArray())
                _ = PublishAsync(message);
        }
    }

    private void ThrowIfWaitedTooLong(TimeSpan waited)
    {
        if (replies.EverAcked)
        {
            if (waited > RestartTimeoutFactor * AnswerTimeout)
            {
                throw new TimeoutException(
                    $"The service on {broker} stopped answering. Start it again, and then the replay."
                );
            }
        }
        else if (waited > AnswerTimeout)
        {
            throw new TimeoutException(
                $"No service answers on {broker} under {topics.Prefix}. "
                    + "Start `bikedispatch serve --clock events` with the same --broker and --topic-prefix."
            );
        }
    }

    /// <returns>The error if the broker is out of reach, or else null.</returns>
    private Exception? TryJoin()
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
