using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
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

    private readonly Dictionary<string, PolledCount> lastAcked = [];

    /// <summary>A journal's readers know the poller's messages by the start of their ids.</summary>
    public static string NewMessageId() => $"{Recording.PolledIdPrefix}{Guid.CreateVersion7():N}";

    /// <param name="updated">When the feed was written.</param>
    /// <param name="mustSendOne">If no station has news, gives the one longest unheard, as a sign of life.</param>
    public List<StationStatus> In(List<StatusRow> rows, Moment updated, Snapshot snapshot, bool mustSendOne)
    {
        var city = snapshot.City;
        var rowByStation = MatchToStations(rows, city);
        var usable = rowByStation.Count(row => row is { Bikes: <= StationsFile.MostBikes } or { InService: false });
        if (usable == 0)
        {
            throw new InputException(
                $"The feed has no count for any station of {city.Name}. Check that --gbfs is this city's feed."
            );
        }

        // A list that lacks most stations is a fault of the feed, not the end of those stations.
        var trustAbsence = 2 * usable >= rowByStation.Length;
        var changes = new List<StationStatus>();
        StationStatus? longestUnheard = null;
        var longestUnheardSince = Moment.Never;
        foreach (var (index, row) in rowByStation.Index())
        {
            var id = city.Stations[index].Id;
            var believed = snapshot.Stations.Bikes[index];
            var lastHeard = snapshot.Stations.LastHeard[index];
            if (lastHeard > updated || CountOf(row, believed, trustAbsence) is not { } count)
                continue;

            var at = Moment.Max(TimeOf(row, updated), lastHeard ?? default);
            var status = new StationStatus(
                NewMessageId(),
                at.ToInstant(),
                id,
                count.Bikes,
                count.FreeStands,
                StatusCause.Poll
            )
            {
                InService = count.InService,
            };

            if (lastHeard is null || IsNews(row, count, at, Place.Station(index), snapshot))
            {
                changes.Add(status);
            }
            else if (believed == count.Bikes && lastHeard < longestUnheardSince)
            {
                longestUnheard = status;
                longestUnheardSince = lastHeard.Value;
            }
        }
        return changes.Count == 0 && mustSendOne && longestUnheard is not null ? [longestUnheard] : changes;
    }

    public void NoteAcked(StationStatus status) =>
        lastAcked[status.Station] = new PolledCount(status.Bikes, status.FreeStands, status.InService);

    private bool IsNews(StatusRow? row, PolledCount count, Moment at, Place station, Snapshot snapshot)
    {
        var stations = snapshot.Stations;
        var lacksVanMove =
            count.Bikes == stations.Counted[station.Index] && count.Bikes != stations.Bikes[station.Index];
        if (!lacksVanMove || count.InService == stations.OutOfService.Contains(station))
        {
            return lastAcked.GetValueOrDefault(snapshot.City.IdOf(station)) != count
                || count.Bikes != stations.Counted[station.Index];
        }

        // Only a count that was taken since can overrule the van, and a station that is out of contact takes none.
        var lastHeard = stations.LastHeard[station.Index];
        var reportedAt = row?.LastReported is { } instant ? Moment.Of(instant) : at;
        return at > lastHeard && reportedAt > lastHeard;
    }

    private static Moment TimeOf(StatusRow? row, Moment updated)
    {
        var reported = row?.LastReported is { } instant ? Moment.Min(Moment.Of(instant), updated) : updated;
        return Moment.Max(reported, updated - LongestLagSeconds);
    }

    /// <returns>Null if the row says nothing that can be used.</returns>
    private static PolledCount? CountOf(StatusRow? row, int believedBikes, bool trustAbsence)
    {
        if (row?.Bikes is { } bikes and <= StationsFile.MostBikes)
        {
            var freeStands = row.FreeStands <= StationsFile.MostBikes ? row.FreeStands : null;
            return new PolledCount(bikes, freeStands, row.InService);
        }
        var isOutOfService = row is null ? trustAbsence : !row.InService;
        return isOutOfService ? new PolledCount(believedBikes, FreeStands: null, InService: false) : null;
    }

    /// <summary>Each station's first row. A spreadsheet may have turned its id 007 into 7.</summary>
    private static StatusRow?[] MatchToStations(List<StatusRow> rows, City city)
    {
        var matched = new StatusRow?[city.Stations.Count];
        var unmatched = new List<StatusRow>();
        foreach (var row in rows.Where(row => row.Id is not (null or Depot.Id)))
        {
            if (city.TryFindStation(row.Id!, out var station))
                matched[station.Index] ??= row;
            else
                unmatched.Add(row);
        }
        if (unmatched.Count == 0)
            return matched;

        var looseIds = new StationIndex([.. city.Stations.Select(station => station with { Aliases = [] })]);
        foreach (var row in unmatched)
        {
            var index = looseIds.Find(row.Id);
            if (index != Trip.UnknownStation)
                matched[index] ??= row;
        }
        return matched;
    }

    private sealed record PolledCount(int Bikes, int? FreeStands, bool InService);
}
