using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>
/// A feed that is polled, and whose counts come late. Like the service's own poller, it passes on the counts that
/// changed, and repeats those of the stations where a van has just worked.
/// </summary>
internal sealed class PolledFeed(City city, StreetSettings street, Moment start, MessageSender sender)
{
    private readonly Queue<(Moment TakenAt, (Place Station, StationCount Count)[] Changes)> onTheWay = new();
    private readonly Dictionary<Place, StationCount> changedSincePoll = [];
    private readonly Dictionary<Place, Moment> repeatUntil = [];
    private readonly PlaceArray<StationCount?> lastSent = new(city.Stations.Count);
    private Moment nextPoll = start;

    public Moment NextAt => Moment.Min(nextPoll, NextDeliveryAt);

    private Moment NextDeliveryAt => onTheWay.TryPeek(out var poll) ? poll.TakenAt + street.LagSeconds : Moment.Never;

    public void OnChange(Place station, StationCount count) => changedSincePoll[station] = count;

    public void OnVanLeft(Place station, Moment now) =>
        repeatUntil[station] = now + street.LagSeconds + street.PollSeconds;

    public void Act(Moment now)
    {
        if (nextPoll == now)
        {
            onTheWay.Enqueue((now, [.. changedSincePoll.Select(change => (change.Key, change.Value))]));
            changedSincePoll.Clear();
            nextPoll += street.PollSeconds;
        }
        if (NextDeliveryAt == now)
            Deliver(now);
    }

    private void Deliver(Moment now)
    {
        var (takenAt, changes) = onTheWay.Dequeue();
        var toSend = repeatUntil.Keys.ToHashSet();
        foreach (var (station, count) in changes)
        {
            if (lastSent[station] != count)
                toSend.Add(station);
            lastSent[station] = count;
        }

        foreach (var station in toSend.OrderBy(station => station.Index))
        {
            if (lastSent[station] is { } count)
                sender.Status(street.Undated ? now : takenAt, station, count, StatusCause.Poll);
            if (repeatUntil.GetValueOrDefault(station) < now + street.PollSeconds)
                repeatUntil.Remove(station);
        }
    }
}
