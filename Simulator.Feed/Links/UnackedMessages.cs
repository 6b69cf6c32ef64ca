using BikeDispatch.Messages;

namespace BikeDispatch.Feed.Links;

/// <summary>A message as it goes on the bus.</summary>
internal sealed record OutgoingMessage(string Id, string Topic, byte[] Payload);

/// <summary>
/// The messages that a sender has published and still awaits an ack for. The simulator and the service's own senders
/// all wait this way, and send again what is left. Any thread may call it.
/// </summary>
internal sealed class UnackedMessages
{
    /// <summary>How many to leave unacked at once. A broker starts to drop messages when 1,000 are queued.</summary>
    public const int Window = 200;

    private readonly List<(OutgoingMessage Message, TaskCompletionSource<Ack> Ack)> waiting = [];

    public int Count
    {
        get
        {
            lock (waiting)
                return waiting.Count;
        }
    }

    /// <summary>Call it before publishing, or the ack may come first.</summary>
    public Task<Ack> Add(OutgoingMessage message)
    {
        var ack = new TaskCompletionSource<Ack>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (waiting)
            waiting.Add((message, ack));
        return ack.Task;
    }

    /// <returns>Whether any message here was waiting for this ack.</returns>
    public bool OnAck(Ack ack)
    {
        lock (waiting)
            return waiting.RemoveAll(entry => entry.Message.Id == ack.Id && entry.Ack.TrySetResult(ack)) > 0;
    }

    /// <summary>In the order in which they were added.</summary>
    public OutgoingMessage[] ToArray()
    {
        lock (waiting)
            return [.. waiting.Select(entry => entry.Message)];
    }
}
