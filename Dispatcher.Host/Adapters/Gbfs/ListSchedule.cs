using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.CityData.Import;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Says when to read a feed's list of stations: by its ttl, or when the counts hint at a change.</summary>
internal sealed class ListSchedule(TimeProvider time)
{
    /// <summary>One file may change a little before the other. Some feeds' files never agree.</summary>
    private const int ReadsWhileFilesDisagree = 10;
    private const int LeastBikesOfJump = 3;

    private static readonly TimeSpan ShortestTtl = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestTtl = TimeSpan.FromHours(1);
    private static readonly TimeSpan LongestTtlWhileFilesDisagree = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromMinutes(1);

    private Dictionary<string, int> bikesOfInstalled = [];
    private HashSet<string?> idsInOneFileOnly = [];
    private DateTimeOffset? readAt;
    private TimeSpan wait;
    private int extraReads;

    public bool IsDue
    {
        get
        {
            var limit =
                idsInOneFileOnly.Count > 0 && wait > LongestTtlWhileFilesDisagree ? LongestTtlWhileFilesDisagree : wait;
            var now = time.GetUtcNow();
            return readAt is null || extraReads > 0 || now - readAt >= limit || now < readAt;
        }
    }

    /// <returns>Whether other stations are installed than before.</returns>
    public bool NoteStatus(List<StatusRow> rows)
    {
        var before = bikesOfInstalled;
        bikesOfInstalled = [];
        foreach (var row in rows)
        {
            var isRetired = StatusWords.ReasonFor(row.Status) == StationImport.PlannedOrRetired;
            if (row is { Id: not null, Installed: true } && !isRetired)
                bikesOfInstalled.TryAdd(row.Id, row.Bikes ?? 0);
        }

        var hasOthers = before.Count != bikesOfInstalled.Count || !before.Keys.All(bikesOfInstalled.ContainsKey);
        // Stations that have swapped their ids show only in their counts.
        if (hasOthers || 4 * before.Count(HasJumped) > before.Count)
            readAt = null;
        return hasOthers;

        bool HasJumped(KeyValuePair<string, int> old) =>
            Math.Abs(bikesOfInstalled[old.Key] - old.Value) >= LeastBikesOfJump;
    }

    public void NoteRead(TimeSpan? ttl)
    {
        readAt = time.GetUtcNow();
        wait = TimeSpan.FromTicks(Math.Clamp((ttl ?? LongestTtl).Ticks, ShortestTtl.Ticks, LongestTtl.Ticks));
        extraReads = Math.Max(0, extraReads - 1);
    }

    public void NoteList(StationImport list)
    {
        var unpaired = list.Aside.Where(row => row.Reason is StationImport.NoInformation or StationImport.NoStatus);
        var ids = unpaired.Select(row => row.Id).ToHashSet();
        if (!ids.IsSubsetOf(idsInOneFileOnly))
            extraReads = ReadsWhileFilesDisagree;
        else if (ids.Count == 0)
            extraReads = 0;
        idsInOneFileOnly = ids;
    }

    public void NoteFailure()
    {
        readAt = time.GetUtcNow();
        wait = RetryAfter;
        extraReads = 0;
    }
}
