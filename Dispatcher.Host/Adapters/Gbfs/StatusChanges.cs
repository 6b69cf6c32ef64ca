using BikeDispatch.Cities;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Picks the rows of a feed that tell the dispatcher something new.</summary>
internal sealed class StatusChanges
{
    /// <summary>A count is taken to be no older than this, since many stations report only on a change.</summary>
    private const int LongestLagSeconds = 5 * Seconds.PerMinute;

    private readonly Dictionary<string, StationStatus> lastAcked = [];

    /// <summary>A journal's readers know the poller's messages by the start of their ids.</summary>
    public static string NewMessageId(string prefix = Recording.PolledIdPrefix) => $"{prefix}{Guid.CreateVersion7():N}";

    /// <param name="counts">In the city's order.</param>
    /// <param name="updated">When the feed was written.</param>
    /// <param name="mustSendOne">If no station has news, gives the one longest unheard, as a sign of life.</param>
    /// <param name="isJump">The changes are not the work of riders.</param>
    public List<StationStatus> In(
        PolledCount?[] counts,
        Moment updated,
        Snapshot snapshot,
        bool mustSendOne,
        bool isJump
    )
    {
        var stations = snapshot.Stations;
        var outOfService = stations.OutOfService.ToHashSet();
        var idPrefix = isJump ? Recording.JumpIdPrefix : Recording.PolledIdPrefix;
        var changes = new List<StationStatus>();
        StationStatus? longestUnheard = null;
        var longestUnheardSince = Moment.Never;
        foreach (var (index, count) in counts.Index())
        {
            var lastHeard = stations.LastHeard[index];
            if (lastHeard > updated || count is null)
                continue;

            var station = Place.Station(index);
            var at = Moment.Max(TimeOf(count, updated), lastHeard ?? default);
            var status = StatusOf(count, NewMessageId(idPrefix), at, snapshot.City.IdOf(station));
            var refusesVans = count is { InService: false, VansMayWork: false };
            var changesService =
                count.InService == outOfService.Contains(station)
                || refusesVans != stations.RefusingVans.Contains(station);
            if (lastHeard is null || changesService || IsNews(status, count.LastReported ?? at, index, stations))
            {
                changes.Add(status);
            }
            else if (IsBelieved(status, index, stations) && lastHeard < longestUnheardSince)
            {
                longestUnheard = status;
                longestUnheardSince = lastHeard.Value;
            }
        }
        return changes.Count == 0 && mustSendOne && longestUnheard is not null ? [longestUnheard] : changes;
    }

    public void NoteAcked(StationStatus status) => lastAcked[status.Station] = status;

    private static StationStatus StatusOf(PolledCount count, string id, Moment at, string station) =>
        new(id, at.ToInstant(), station, count.Bikes, count.FreeStands, StatusCause.Poll)
        {
            Broken = count.Broken,
            InService = count.InService,
            VansMayWork = count.VansMayWork,
            HasValet = count.HasValet,
        };

    private static Moment TimeOf(PolledCount count, Moment updated) =>
        Moment.Max(Moment.Min(count.LastReported ?? updated, updated), updated - LongestLagSeconds);

    private static bool IsBelieved(StationStatus status, int station, StationsSnapshot stations) =>
        status.Bikes == stations.Bikes[station] && status.Broken == stations.AllBroken[station];

    private bool IsNews(StationStatus status, Moment reportedAt, int station, StationsSnapshot stations)
    {
        if (status.Bikes != stations.Counted[station] || status.Broken != stations.CountedBroken[station])
            return true;
        if (IsBelieved(status, station, stations))
        {
            var last = lastAcked.GetValueOrDefault(status.Station);
            return last is null || last with { Id = status.Id, At = status.At } != status;
        }

        // Only a count that was taken since can overrule the van, and a station that is out of contact takes none.
        var lastHeard = stations.LastHeard[station];
        return Moment.Of(status.At) > lastHeard && reportedAt > lastHeard;
    }
}
