using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;

namespace BikeDispatch.Feed.Links;

/// <summary>
/// What the simulator still awaits from the service, and what it has received. The MQTT client's thread fills it.
/// </summary>
internal sealed class MqttReplies(Topics topics, City city)
{
    private const string SameCityAdvice = "Run `serve --clock events` with the same --city.";
    private const int CancellationCheckMs = 100;

    private readonly object stateLock = new();
    private readonly Plan?[] latestPlans = new Plan?[city.Vans.Count];
    private readonly long[] ackedVersions = new long[city.Vans.Count];
    private readonly long[] takenVersions = new long[city.Vans.Count];
    private bool trustRetained;
    private string? problem;

    public ServiceCard? Service { get; private set; }

    public bool EverAcked { get; private set; }

    public UnackedMessages Unacked { get; } = new();

    /// <summary>Whether every version of a plan that an ack has named is here.</summary>
    public bool HasAckedPlans =>
        city.VanIndices.All(van => (latestPlans[van.Value]?.Version ?? 0) >= ackedVersions[van.Value]);

    /// <summary>Until the service has acked, a retained plan may be some earlier service's, with any version.</summary>
    public void TrustRetainedPlans()
    {
        lock (stateLock)
            trustRetained = EverAcked;
    }

    /// <returns>False if the time ran out first.</returns>
    /// <exception cref="InputException">The service rejected a message, or runs another city.</exception>
    public bool WaitUntil(Func<bool> isDone, TimeSpan timeout, CancellationToken cancellation)
    {
        var deadline = Environment.TickCount64 + (long)timeout.TotalMilliseconds;
        lock (stateLock)
        {
            while (problem is null && !isDone())
            {
                cancellation.ThrowIfCancellationRequested();
                if (Environment.TickCount64 >= deadline)
                    return false;
                Monitor.Wait(stateLock, CancellationCheckMs);
            }
            if (problem is not null)
                throw new InputException(problem);
            return true;
        }
    }

    /// <summary>Includes the plans that another sender's messages changed.</summary>
    public List<Plan> TakeNewPlans()
    {
        lock (stateLock)
        {
            var plans = latestPlans.OfType<Plan>().Where(plan => plan.Version > takenVersions[plan.Van.Value]).ToList();
            foreach (var plan in plans)
                takenVersions[plan.Van.Value] = plan.Version;
            return plans;
        }
    }

    public void Receive(string topicName, byte[] payload, bool retained)
    {
        var topic = topics.Parse(topicName);
        lock (stateLock)
        {
            switch (topic.Kind)
            {
                case TopicKind.Acks:
                    OnAck(payload);
                    break;
                case TopicKind.Plan when trustRetained || !retained:
                    OnPlan(topic.Subject, payload);
                    break;
                case TopicKind.Service:
                    Service = ServiceCard.Read(payload);
                    break;
            }
            Monitor.Pulse(stateLock);
        }
    }

    private void OnAck(byte[] payload)
    {
        // Acks of other senders come on the same topic.
        if (AckJson.Read(payload) is not { } ack || !Unacked.OnAck(ack))
            return;
        EverAcked = true;
        if (ack.Status == AckStatus.Rejected)
            problem ??= $"The service rejected a message: {ack.Reason} {SameCityAdvice}";
        foreach (var (id, version) in ack.Plans)
        {
            if (city.TryFindVan(id, out var van))
                ackedVersions[van.Value] = version;
            else
                problem ??= $"The service plans for a van \"{id}\", which {city.Name} does not have. {SameCityAdvice}";
        }
    }

    private void OnPlan(string vanId, byte[] payload)
    {
        // An empty payload only clears a retained plan.
        if (payload.Length == 0 || !city.TryFindVan(vanId, out var van))
            return;
        var plan = PlanJson.Read(vanId, payload, city);
        if (plan is null)
            problem ??= $"The service's plan for {city.IdOf(van)} does not fit {city.Name}. {SameCityAdvice}";
        latestPlans[van.Value] = plan;
    }
}
