using BikeDispatch.Cities;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Picks the rows of a feed that tell the dispatcher something new.</summary>
internal sealed class StatusChanges
{
    /// <summary>A count is taken to be no older than this, since many stations report only when something changes.</summary>
    private const int LongestLag = 5 * Seconds.PerMinute;

    private readonly Dictionary<string, Count> acked = [];

    /// <param name="updated">When the feed was written.</param>
    /// <param name="mustSpeak">Gives the station longest unheard if no other has news, to show that the feed is alive.</param>
    public List<StationStatus> In(List<StatusRow> rows, Moment updated, City city, Snapshot belief, bool mustSpeak)
    {
        var matched = Match(rows, city);
        var usable = matched.Count(row => row is { Bikes: <= StationsFile.MostBikes } or { InService: false });
        if (usable == 0)
        {
            throw new InputException(
                $"The feed has no count for any station of {city.Name}. Check that --gbfs is this city's feed."
            );
        }

        var changes = new List<StationStatus>();
        StationStatus? longestUnheard = null;
        var oldest = Moment.Never;
        foreach (var (station, row) in matched.Index())
        {
            var id = city.IdOf(station);
            var heard = belief.LastHeard[station];
            // A list that lacks most stations is a fault of the feed, not the end of those stations.
            if (
                heard > updated
                || CountOf(row, belief.Bikes[station], trustAbsence: 2 * usable >= matched.Length) is not { } count
            )
            {
                continue;
            }

            var reported = row?.LastReported is { } instant ? Moment.Min(Moment.Of(instant), updated) : updated;
            var at = Moment.Max(Moment.Max(reported, updated - LongestLag), heard ?? default);
            var status = new StationStatus(
                $"gbfs-{Guid.CreateVersion7():N}",
                at.ToInstant(),
                id,
                count.Bikes,
                count.FreeStands,
                StatusCause.Poll
            )
            {
                InService = count.InService,
            };
            // Where the belief differs from an unchanged count, a van's move waits for a newer status to settle it.
            if (
                heard is null
                || acked.GetValueOrDefault(id) != count
                || (belief.Bikes[station] != count.Bikes && at > heard)
            )
            {
                changes.Add(status);
            }
            else if (heard < oldest)
            {
                longestUnheard = status;
                oldest = heard.Value;
            }
        }
        return changes.Count == 0 && mustSpeak && longestUnheard is not null ? [longestUnheard] : changes;
    }

    public void Acked(StationStatus status) =>
        acked[status.Station] = new Count(status.Bikes, status.FreeStands, status.InService);

    private static Count? CountOf(StatusRow? row, int believed, bool trustAbsence) =>
        row switch
        {
            { Bikes: <= StationsFile.MostBikes and var bikes } => new Count(
                bikes,
                row.FreeStands <= StationsFile.MostBikes ? row.FreeStands : null,
                row.InService
            ),
            { InService: true } => null,
            null when !trustAbsence => null,
            _ => new Count(believed, null, InService: false),
        };

    /// <summary>Each station's first row. A spreadsheet may have turned its id 007 into 7.</summary>
    private static StatusRow?[] Match(List<StatusRow> rows, City city)
    {
        var matched = new StatusRow?[city.Stations.Count];
        var strangers = new List<StatusRow>();
        foreach (var row in rows.Where(row => row.Id is not (null or Depot.Id)))
        {
            if (city.TryFindPlace(row.Id!, out var station))
                matched[station] ??= row;
            else
                strangers.Add(row);
        }
        if (strangers.Count == 0)
            return matched;
        var index = new StationIndex([.. city.Stations.Select(station => station with { Aliases = [] })]);
        foreach (var row in strangers)
        {
            if (index.Find(row.Id) is >= 0 and var station)
                matched[station] ??= row;
        }
        return matched;
    }

    private sealed record Count(int Bikes, int? FreeStands, bool InService);
}
