using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Storage;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>
/// Hands a feed's list of stations to the city so that nothing is lost on the way: a renumbered station keeps its id,
/// and a missing one stays.
/// </summary>
internal sealed class FeedStations
{
    private const long SecondsBeforeLeaving = 30L * Seconds.PerDay;

    private readonly CitySource source;
    private readonly LearntFolder folder;
    private readonly ILogger log;
    private FeedMemory memory;
    private StationImport? lastList;
    private string? whyNotFollowed;
    private Moment reviewedAt;
    private IReadOnlySet<string>? reviewedFolderIds;

    /// <summary>The stations that have a status, but that the list omits or calls retired.</summary>
    private HashSet<string?> withdrawnIds = [];

    public FeedStations(CitySource source, StorageOptions storage, ILogger log)
    {
        this.source = source;
        this.log = log;
        folder = new LearntFolder(storage.DataFolder);
        memory = FeedMemory.Read(folder, log);
        var remembered = memory.ReadStations();
        var city = source.City.City;
        var isThisCity =
            FeedIdentity.IsSame(remembered, city.Stations)
            && remembered.Exists(station => city.TryFindStation(station.Id, out _));
        if (!isThisCity)
            memory = FeedMemory.Empty;
    }

    /// <summary>The stations as the feed last gave them. The memory stands in for a faulty folder.</summary>
    private IReadOnlyList<Station> Imported =>
        source.Current.FolderIds is null ? memory.ReadStations() : source.Current.Imported;

    /// <summary>Before the service starts, gives the city the stations that it last ran with.</summary>
    /// <param name="list">Null if the feed is down. Otherwise it must be this city's.</param>
    public void StartWith(StationImport? list)
    {
        var remembered = memory.ReadStations();
        if (remembered.Count > 0)
        {
            var last = new StationImport();
            // `init --update` may have added a renumbered station under the feed's id.
            var known = Imported.Where(station => !memory.CityIds.ContainsKey(station.Id));
            var added = known.Where(station => !memory.GoneSince.ContainsKey(station.Id));
            var stations = remembered.Where(station => !IsDeletedFromFolder(station)).Concat(added);
            last.Stations.AddRange(stations.DistinctBy(station => station.Id));
            source.StartWith(last);
        }
        if (list is not null && source.WhyNotFollow(WithCityIds(list)) is { } reason)
            throw new InputException(reason);
    }

    /// <param name="list">Null if it is the same as before.</param>
    /// <exception cref="InputException">The feed is another system's.</exception>
    public async Task FollowAsync(RunningCity running, StationImport? list, Moment now, CancellationToken cancellation)
    {
        lastList = list ?? lastList;
        var isAnotherDay = Math.Abs(now - reviewedAt) >= Seconds.PerDay;
        var isDue = list is not null || isAnotherDay || source.Current.FolderIds != reviewedFolderIds;
        if (lastList is not null && isDue)
        {
            reviewedAt = now;
            reviewedFolderIds = source.Current.FolderIds;
            var followed = WithCityIds(lastList);
            whyNotFollowed = source.WhyNotFollow(followed);
            if (whyNotFollowed is null && !WarnIfItLacksMost(followed))
                await TakeAsync(running, followed, now, cancellation);
        }
        if (whyNotFollowed is not null)
            throw new InputException(whyNotFollowed);
    }

    /// <summary>A row whose id the city keeps for a renumbered station is another's, and is left out.</summary>
    public List<StatusRow> WithCityIds(List<StatusRow> rows)
    {
        var keptIds = memory.CityIds.Values.ToHashSet();
        var translated = new List<StatusRow>(rows.Count);
        foreach (var row in rows)
        {
            if (row.Id is null || (keptIds.Contains(row.Id) && !memory.CityIds.ContainsKey(row.Id)))
                continue;
            var id = memory.CityIds.GetValueOrDefault(row.Id, row.Id);
            translated.Add(row with { Id = id, Installed = row.Installed && !withdrawnIds.Contains(id) });
        }
        return translated;
    }

    private static HashSet<string?> IdsIn(StationImport list, Func<SetAside, bool> counts) =>
        [.. list.Stations.Select(station => station.Id), .. list.Aside.Where(counts).Select(row => row.Id)];

    /// <summary>A remembered station may be out of the city for now, and must keep its old id.</summary>
    private StationImport WithCityIds(StationImport list) =>
        Renumbering.Follow(list, [.. Imported, .. source.City.City.Stations, .. memory.ReadStations()]);

    private bool IsDeletedFromFolder(Station station) =>
        memory.FolderIds.Contains(station.Id) && !MayBeInFolder(station.Id);

    private bool MayBeInFolder(string id) => source.Current.FolderIds?.Contains(id) ?? true;

    /// <summary>Such a list is a fault of the feed, or another city's.</summary>
    private bool WarnIfItLacksMost(StationImport list)
    {
        var city = source.City.City;
        var listed = IdsIn(list, row => row.Reason != StationImport.NoInformation);
        var imported = Imported.Select(station => station.Id).ToHashSet();
        var lacking = city.Stations.Count(station =>
            imported.Contains(station.Id) && !listed.Contains(station.Id) && !memory.GoneSince.ContainsKey(station.Id)
        );
        var index = new StationIndex(city.Stations);
        var allAreNew = list.Stations.TrueForAll(station => index.Find(station.Id) == Trip.UnknownStation);
        if (!allAreNew && 2 * lacking <= city.Stations.Count)
            return false;
        log.Warn(
            $"The feed's list lacks most stations of {city.Name}, so it is not followed. "
                + "Check that --gbfs is this city's feed."
        );
        return true;
    }

    private async Task TakeAsync(RunningCity running, StationImport list, Moment now, CancellationToken cancellation)
    {
        var usableIds = list.Stations.Select(station => station.Id).ToHashSet();
        var missing = Imported.Where(station => !usableIds.Contains(station.Id)).ToList();
        var goneSince = GoneSince(list, missing, now);
        var staying = ThoseThatStay(missing, goneSince, now);
        var stayingIds = staying.Select(station => station.Id).ToHashSet();
        var cityIds = CityIdsOf(list, stayingIds);
        if (Renumbering.Describe(cityIds.Except(memory.CityIds).ToDictionary()) is { } renumbered)
            log.Warn(renumbered);

        var withdrawn = list.Aside.Where(row =>
            row.Reason is StationImport.NoInformation or StationImport.PlannedOrRetired
        );
        withdrawnIds = [.. withdrawn.Select(row => row.Id).Where(id => stayingIds.Contains(id ?? ""))];
        list.Stations.AddRange(staying);
        list.WithoutStands.RemoveAll(station => stayingIds.Contains(station.Id));
        await source.FollowFeedAsync(running, list, cancellation);
        Remember(cityIds, goneSince);
    }

    private void Remember(Dictionary<string, string> cityIds, Dictionary<string, long> goneSince)
    {
        memory = memory with { CityIds = cityIds, GoneSince = goneSince };
        var current = source.Current;
        // A file with no station could not be read back.
        if (current.FolderIds is null || current.Imported.Count == 0)
            return;
        memory = memory with
        {
            StationsCsv = CityWriter.Stations(current.Served.City.Definition with { Stations = current.Imported }),
            FolderIds = [.. current.Imported.Select(station => station.Id).Where(current.FolderIds.Contains)],
        };
        memory.Save(folder, log);
    }

    /// <summary>It keeps those that have left but are in the folder, or a restart would bring them back.</summary>
    private Dictionary<string, long> GoneSince(StationImport list, List<Station> missing, Moment now)
    {
        var listed = IdsIn(list, row => row.Reason != StationImport.PlannedOrRetired);
        return missing
            .Select(station => station.Id)
            .Union(memory.GoneSince.Keys.Where(MayBeInFolder))
            .Where(id => !listed.Contains(id))
            .ToDictionary(id => id, id => memory.GoneSince.GetValueOrDefault(id, now.UnixSeconds));
    }

    private List<Station> ThoseThatStay(List<Station> missing, Dictionary<string, long> goneSince, Moment now) =>
        missing.FindAll(station =>
        {
            var goneSeconds = now.UnixSeconds - goneSince.GetValueOrDefault(station.Id, now.UnixSeconds);
            return goneSeconds < SecondsBeforeLeaving && !IsDeletedFromFolder(station);
        });

    /// <summary>A missing station keeps the feed's id that it had, unless another station has taken it.</summary>
    private Dictionary<string, string> CityIdsOf(StationImport list, HashSet<string> stayingIds)
    {
        var cityIds = new Dictionary<string, string>(list.CityIds);
        var listedIds = lastList!.Stations.Select(station => station.Id).ToHashSet();
        foreach (var (feedId, cityId) in memory.CityIds)
        {
            if (stayingIds.Contains(cityId) && !listedIds.Contains(feedId))
                cityIds.TryAdd(feedId, cityId);
        }
        return cityIds;
    }
}
