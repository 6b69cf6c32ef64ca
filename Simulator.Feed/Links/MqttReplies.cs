using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Feed.Links;

/// <summary>What a feed still awaits from the service, and what it has heard. The MQTT client's thread fills it.</summary>
internal sealed class MqttReplies(Topics topics, City city)
{
    private const string SameCity = "Run `serve --clock events` with the same --city.";

    private readonly object gate = new();
    private readonly UnackedMessages unacked = new();
    private readonly Plan?[] heard = new Plan?[city.Vans.Count];
    private readonly long[] named = new long[city.Vans.Count];
    private readonly long[] taken = new long[city.Vans.Count];
    private bool trustRetained;
    private string? refusal;

    public ServiceCard? Service { get; private set; }

    public bool EverAcked { get; private set; }

    public UnackedMessages Unacked => unacked;

    public bool HasNamedPlans => named.Index().All(van => (heard[van.Index]?.Version ?? 0) >= van.Item);

    /// <summary>Until the service has acked, a retained plan may be some earlier service's, with any version.</summary>
    public void TrustRetainedPlans()
    {
        lock (gate)
            trustRetained = EverAcked;
    }

    /// <returns>False if the time ran out first.</returns>
    public bool WaitUntil(Func<bool> done, TimeSpan timeout, CancellationToken cancellation)
    {
        var deadline = Environment.TickCount64 + (long)timeout.TotalMilliseconds;
        lock (gate)
        {
            while (refusal is null && !done())
            {
                cancellation.ThrowIfCancellationRequested();
                if (Environment.TickCount64 >= deadline)
                    return false;
                Monitor.Wait(gate, 100);
            }
            return refusal is null ? true : throw new InputException(refusal);
        }
    }

    /// <summary>Includes the plans that another sender's messages changed.</summary>
    public List<Plan> TakeNewPlans()
    {
        lock (gate)
        {
            var plans = heard.OfType<Plan>().Where(plan => plan.Version > taken[plan.Van.Value]).ToList();
            foreach (var plan in plans)
                taken[plan.Van.Value] = plan.Version;
            return plans;
        }
    }

    public void Receive(string topicName, byte[] payload, bool retained)
    {
        var topic = topics.Parse(topicName);
        lock (gate)
        {
            if (topic.Kind == TopicKind.Acks && AckJson.Read(payload) is { } ack && unacked.OnAck(ack))
            {
                OnAck(ack);
            }
            else if (
                topic.Kind == TopicKind.Plan
                && (trustRetained || !retained)
                && payload.Length > 0
                && city.TryFindVan(topic.Subject, out var van)
            )
            {
                OnPlan(van, PlanJson.Read(topic.Subject, payload, city));
            }
            else if (topic.Kind == TopicKind.Service)
            {
                Service = ServiceCard.Read(payload);
            }

            Monitor.Pulse(gate);
        }
    }

    private void OnAck(Ack ack)
    {
        EverAcked = true;
        if (ack.Status == AckStatus.Rejected)
            refusal ??= $"The service rejected a message: {ack.Reason} {SameCity}";
        foreach (var (id, version) in ack.Plans)
        {
            if (city.TryFindVan(id, out var van))
                named[van.Value] = version;
            else
                refusal ??= $"The service plans for a van \"{id}\", which {city.Name} does not have. {SameCity}";
        }
    }

    private void OnPlan(VanIndex van, Plan? plan)
    {
        if (plan is null)
            refusal ??= $"The service's plan for {city.IdOf(van)} does not fit {city.Name}. {SameCity}";
        heard[van.Value] = plan;
    }
}
