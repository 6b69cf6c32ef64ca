using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Follows the service's own messages on the topics that it also listens to. A broker's ACL drops a message in
/// silence, so one that the broker took and never passed back is the only sign of it. Any thread may call this.
/// </summary>
internal sealed class RoundTrips(Topics topics, TimeProvider time)
{
    /// <summary>Sent on an inbound topic only after a real message was lost. It is never dispatched.</summary>
    public static readonly byte[] ProbePayload = """{"probe":"bikedispatch"}"""u8.ToArray();

    /// <summary>One loss may be a full queue at the broker.</summary>
    private const int LossesToDeny = 2;

    private static readonly TimeSpan LostAfter = TimeSpan.FromSeconds(5);

    private readonly Lock stateLock = new();

    // One message of each kind is enough to follow.
    private readonly Dictionary<TopicKind, Trip> open = [];
    private byte[] card = [];
    private bool hasHeardItself;

    /// <summary>Whether the card, or the probe that stands in for it, has come back since the last connect.</summary>
    public bool HasHeardItself => Volatile.Read(ref hasHeardItself);

    /// <summary>A topic on which messages keep being lost, if there is one.</summary>
    public string? DeniedTopic
    {
        get
        {
            lock (stateLock)
                return open.Values.FirstOrDefault(trip => trip.Losses >= LossesToDeny)?.Topic;
        }
    }

    /// <summary>What was under way is lost with the old connection, and that is no denial.</summary>
    public void OnConnected()
    {
        lock (stateLock)
        {
            hasHeardItself = false;
            foreach (var (kind, _) in open.Where(pair => pair.Value.Losses < LossesToDeny).ToList())
                open.Remove(kind);
        }
    }

    /// <summary>Call it before publishing, because a message may come back before the broker confirms it.</summary>
    public void OnSending(string topic, byte[] payload)
    {
        var kind = topics.Parse(topic).Kind;
        if (kind is TopicKind.Acks or TopicKind.Plan)
            return;
        lock (stateLock)
        {
            open.TryAdd(kind, new Trip(topic));
            if (kind == TopicKind.Service)
                card = payload;
        }
    }

    /// <summary>The wait starts only now, so that a broker that hangs is not taken for one that denies.</summary>
    public void OnTaken(string topic)
    {
        lock (stateLock)
        {
            foreach (var trip in open.Values.Where(trip => trip.Topic == topic))
                trip.TakenAt ??= time.GetTimestamp();
        }
    }

    /// <summary>Call it before subscribing to the card again. Its retained copy will then do as an answer.</summary>
    public void OnAskingForCard()
    {
        lock (stateLock)
            open.TryAdd(TopicKind.Service, new Trip(topics.Service) { TakesRetained = true });
    }

    public void OnHeard(string topic, bool isRetained, bool isProbe)
    {
        var kind = topics.Parse(topic).Kind;
        lock (stateLock)
        {
            if (isProbe && topic == topics.Overrides && open.Remove(TopicKind.Service))
                hasHeardItself = true;
            if (!open.TryGetValue(kind, out var trip) || trip.Topic != topic || (isRetained && !trip.TakesRetained))
                return;
            open.Remove(kind);
            if (kind != TopicKind.Service)
                return;
            hasHeardItself = true;
            // The other losses probably had the same cause. If not, the next real message shows it.
            if (trip.Losses > 0)
                open.Clear();
        }
    }

    /// <summary>Counts what is overdue as lost.</summary>
    /// <returns>What to publish, to try those topics again.</returns>
    public List<(string Topic, byte[] Payload, bool Retain)> TakeRetries()
    {
        lock (stateLock)
        {
            // While the card is in doubt, no other loss is counted, because all may have the same cause.
            var isCardOpen = open.TryGetValue(TopicKind.Service, out var cardTrip);
            List<Trip> trips = isCardOpen ? [cardTrip!] : [.. open.Values];
            trips.RemoveAll(trip => trip.TakenAt is not { } takenAt || time.GetElapsedTime(takenAt) < LostAfter);
            foreach (var trip in trips)
            {
                trip.Losses++;
                trip.TakenAt = null;
                trip.TakesRetained = false;
            }
            // An ACL may let the service write its card but not read it. A probe that returns shows that all is well.
            if (isCardOpen && trips.Count > 0)
                return [(topics.Service, card, true), (topics.Overrides, ProbePayload, false)];
            return trips.ConvertAll(trip => (trip.Topic, ProbePayload, false));
        }
    }

    /// <summary>An outage proves nothing, so only a topic that is already denied is still followed.</summary>
    public void OnNotTaken(string topic)
    {
        lock (stateLock)
        {
            foreach (var (kind, trip) in open.Where(pair => pair.Value.Topic == topic).ToList())
            {
                if (trip.Losses >= LossesToDeny)
                    trip.TakenAt ??= time.GetTimestamp();
                else
                    open.Remove(kind);
            }
        }
    }

    private sealed class Trip(string topic)
    {
        public string Topic => topic;

        public long? TakenAt { get; set; }

        public int Losses { get; set; }

        public bool TakesRetained { get; set; }
    }
}
