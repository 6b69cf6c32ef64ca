using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// After each commit, publishes the plans that the broker lacks, and only then the acks that name them.
/// </summary>
/// <remarks>This is for MQTT clients. The pages get their plans from <c>Adapters/Web/PageUpdates</c>.</remarks>
internal sealed class BusAnnouncer : INotificationHandler<BatchCommitted>, IDisposable
{
    private readonly BusConnection bus;
    private readonly RunningCity city;
    private readonly Topics topics;
    private readonly string policyName;

    // The writer and a new connection take turns, or an older plan could be the one retained.
    private readonly SemaphoreSlim oneAtATime = new(1);

    // What the broker is known to hold. It is null after a connect, when the broker may have lost everything.
    private Snapshot? announced;

    public BusAnnouncer(BusConnection bus, RunningCity city, BusOptions options, DispatchOptions dispatch)
    {
        this.bus = bus;
        this.city = city;
        topics = options.Topics;
        policyName = dispatch.Policy.Name;
        bus.OnConnected = cancellation => PublishRetainedAsync(isNewConnection: true, cancellation);
    }

    /// <summary>Acks that cannot be sent are not kept: their senders ask again.</summary>
    public async Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        if (!await PublishRetainedAsync(isNewConnection: false, cancellationToken))
            return;
        var acks = notification.Acks.Select(ack => (topics.Acks, AckJson.ToBytes(ack)));
        await bus.TryPublishAsync(acks, retain: false, cancellationToken);
    }

    public void Dispose() => oneAtATime.Dispose();

    private async Task<bool> PublishRetainedAsync(bool isNewConnection, CancellationToken cancellation)
    {
        await oneAtATime.WaitAsync(cancellation);
        try
        {
            var latest = city.Latest;
            var changes = RetainedChanges(isNewConnection ? null : announced, latest);
            var isPublished = await bus.TryPublishAsync(changes, retain: true, cancellation);
            announced = isPublished ? latest : null;
            return isPublished;
        }
        finally
        {
            oneAtATime.Release();
        }
    }

    private IEnumerable<(string Topic, byte[] Payload)> RetainedChanges(Snapshot? before, Snapshot after)
    {
        if (before?.City.Name != after.City.Name)
            yield return (topics.Service, new ServiceCard(after.City.Name, policyName).ToBytes());

        // An empty payload makes the broker forget what it retains on a topic.
        foreach (var vanId in after.RemovedVans.Except(before?.RemovedVans ?? []))
            yield return (topics.PlanOf(vanId), []);

        foreach (var van in after.City.VanIndices)
        {
            var vanId = after.City.IdOf(van);
            var plan = after.Van(van).Plan;
            var isKnown =
                before is not null
                && before.City.TryFindVan(vanId, out var same)
                && before.Van(same).Plan.Version == plan.Version;
            if (!isKnown)
                yield return (topics.PlanOf(vanId), PlanJson.ToBytes(plan, after.City));
        }
    }
}
