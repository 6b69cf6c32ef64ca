using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using MediatR;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>Publishes the plans that the broker lacks, and only then the acks that name them.</summary>
internal sealed class BusAnnouncer(BusConnection bus, DurableDispatcher dispatcher, ServiceOptions options)
    : INotificationHandler<Committed>,
        IDisposable
{
    // The writer and a new connection take turns, or an older plan could be the one retained.
    private readonly SemaphoreSlim turn = new(1);
    private readonly long?[] published = new long?[options.City.Vans.Count];

    /// <summary>Acks that cannot be sent are not kept: their senders ask again.</summary>
    public async Task Handle(Committed notification, CancellationToken cancellationToken)
    {
        if (await PublishPlansAsync(all: false, cancellationToken))
        {
            await bus.TryPublishAsync(
                notification.Acks.Select(ack => (options.Topics.Acks, AckJson.ToBytes(ack))),
                retain: false,
                cancellationToken
            );
        }
    }

    public async Task<bool> RepublishAsync(CancellationToken cancellation) =>
        await bus.TryPublishAsync(
            [(options.Topics.Service, new ServiceCard(options.City.Name, options.Policy.Name).ToBytes())],
            retain: true,
            cancellation
        ) && await PublishPlansAsync(all: true, cancellation);

    public void Dispose() => turn.Dispose();

    private async Task<bool> PublishPlansAsync(bool all, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            if (all)
                Array.Clear(published);
            var city = options.City;
            var plans = dispatcher
                .Latest.Vans.Select(van => van.Plan)
                .Where(plan => plan.Version != published[plan.Van])
                .ToList();
            var messages = plans.Select(plan =>
                (options.Topics.PlanOf(city.Vans[plan.Van].Id), PlanJson.ToBytes(plan, city))
            );
            if (!await bus.TryPublishAsync(messages, retain: true, cancellation))
                return false;
            foreach (var plan in plans)
                published[plan.Van] = plan.Version;
            return true;
        }
        finally
        {
            turn.Release();
        }
    }
}
