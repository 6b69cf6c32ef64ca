using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime.State;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>
/// Where the running city comes from: its folder, the stations that a feed lists, and the model that the service has
/// learnt. When one changes, this hands the new city to the writer. If anything fails on the way, it warns, and the
/// last good city goes on.
/// </summary>
internal sealed class CitySource : IDisposable
{
    private readonly SemaphoreSlim oneAtATime = new(1);
    private readonly string directory;
    private readonly bool needsDemand;
    private readonly ILogger log;
    private readonly LearntFolder? learntFolder;
    private volatile MergedCity current;
    private volatile LearntDemand? learnt;
    private StationImport? feedStations;

    /// <summary>The journal's city lacks the folder's options, so it follows no feed's list or refit.</summary>
    private volatile bool isStandIn;

    /// <summary>Reads the folder for the first time, and throws if it is not a good city.</summary>
    /// <param name="learntFolder">Null to use only the city's own model.</param>
    /// <param name="dataFolder">If given, the last good city in its journal stands in for a faulty folder.</param>
    public CitySource(
        string directory,
        bool needsDemand,
        ILogger log,
        LearntFolder? learntFolder = null,
        string? dataFolder = null
    )
    {
        this.directory = directory;
        this.needsDemand = needsDemand;
        this.log = log;
        this.learntFolder = learntFolder;
        FingerprintRead = Fingerprint();
        learnt = learntFolder?.Read(log);
        try
        {
            current = MergedCity.Read(directory, needsDemand, log).With(learnt);
            WarnOfDemand();
        }
        catch (InputException error) when (dataFolder is not null)
        {
            if (LastGoodCity.Find(dataFolder, directory) is not { } lastGood)
                throw;
            current = new MergedCity(new ServedCity(lastGood), Imported: lastGood.City.Stations);
            isStandIn = true;
            Problem = $"The city's folder has a mistake, so the last good city from the journal runs. {error.Message}";
            log.Warn(Problem);
        }
    }

    /// <summary>Whether the service made the city from a feed. It then refuses any other feed.</summary>
    public bool IsMadeFromFeed { get; init; }

    public MergedCity Current => current;

    public ServedCity City => current.Served;

    /// <summary>The <see cref="Fingerprint"/> that the folder had when it was last read.</summary>
    public string FingerprintRead { get; private set; }

    /// <summary>Why the folder, as it was last read, is not the running city. Null if it is.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether the last change failed only because the disk refused it.</summary>
    public bool ShouldTryAgain { get; private set; }

    /// <summary>A text that changes when any of the city's files does.</summary>
    public string Fingerprint() => FolderFingerprint.Of(directory);

    /// <summary>Takes in the feed's list before the service starts.</summary>
    public void StartWith(StationImport stations)
    {
        if (WhyNotFollow(stations) is { } reason)
            throw new InputException(reason);
        feedStations = stations;
        if (!isStandIn)
            current = WithFeedStations(current).With(learnt);
    }

    /// <returns>Null unless this is the list of another feed than the one that made the city.</returns>
    public string? WhyNotFollow(StationImport stations) =>
        IsMadeFromFeed && !FeedIdentity.IsSame(current.Imported, stations.Stations)
            ? $"--gbfs: this feed has other stations than {City.City.Name} in {directory}. "
                + "Give that city's feed, or choose another folder with --data."
            : null;

    public async Task ReadFolderAgainAsync(RunningCity running, CancellationToken cancellation)
    {
        FingerprintRead = Fingerprint();
        var before = City.City;
        const string Refusal = "The edit of the city is not taken in, and the last good city holds.";
        Problem = await TryChangeAsync(
            running,
            () => MergedCity.Read(directory, needsDemand, log),
            Refusal,
            cancellation
        );
        if (Problem is null)
        {
            isStandIn = false;
            var city = City.City;
            log.Warn($"The edit of the city is taken in: {city.Stations.Count} stations, {city.Vans.Count} vans.");
            WarnOfRemoved(
                "Stations",
                before.Stations.Select(station => station.Id).Where(id => !city.TryFindPlace(id, out _))
            );
            WarnOfRemoved("Vans", before.Vans.Select(van => van.Id).Where(id => !city.TryFindVan(id, out _)));
            WarnOfDemand();
        }
    }

    public async Task FollowFeedAsync(RunningCity running, StationImport stations, CancellationToken cancellation)
    {
        feedStations = stations;
        if (isStandIn)
            return;
        await TryChangeAsync(running, () => current, "The feed's list of stations is not followed.", cancellation);
    }

    /// <summary>Saves a new model in the data folder, and runs it.</summary>
    /// <param name="beaten">The city that it was fitted for, with the model that it beat.</param>
    /// <returns>Whether it is in use.</returns>
    public async Task<bool> TakeLearntAsync(
        RunningCity running,
        DemandModel model,
        MergedCity beaten,
        CancellationToken cancellation
    )
    {
        if (isStandIn)
            return false;
        var saved = learntFolder!.Save(beaten.Served.City, model, beaten.DemandHash, log);
        learnt = saved;
        const string Refusal = "The new model is not taken in.";
        if (await TryChangeAsync(running, () => current.With(saved), Refusal, cancellation) is not null)
            return false;
        WarnOfDemand();
        return current.WhyNotUse(saved) is null;
    }

    public void Dispose() => oneAtATime.Dispose();

    /// <param name="read">Gives the city that the feed's stations are merged into.</param>
    /// <returns>Null if it worked, or else what went wrong.</returns>
    private async Task<string?> TryChangeAsync(
        RunningCity running,
        Func<MergedCity> read,
        string refusal,
        CancellationToken cancellation
    )
    {
        await oneAtATime.WaitAsync(cancellation);
        try
        {
            var next = WithFeedStations(read());
            if (!ReferenceEquals(next.Served, current.Served))
            {
                // Last, because the learnt model also knows the stations that only the feed lists.
                next = next.With(learnt);
                await running.ChangeCityAsync(next.Served, cancellation);
            }
            current = next;
            ShouldTryAgain = false;
            return null;
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            ShouldTryAgain = error is CityChangeFailedException { IsDiskFault: true };
            var isExpected = ShouldTryAgain || error is InputException or IOException or UnauthorizedAccessException;
            log.Warn($"{refusal} {(isExpected ? error.Message : error)}");
            return $"{refusal} {(isExpected ? error.Message : "The log has the details.")}";
        }
        finally
        {
            oneAtATime.Release();
        }
    }

    private void WarnOfDemand()
    {
        if (learnt is not null && current.WhyNotUse(learnt) is { } reason)
            log.Warn($"The model that the service has learnt is not used. {reason}");
        if (City.DemandGuessed)
        {
            log.Warn(
                $"{City.City.Name} has no demand model yet, so vans work from a flat guess and keep stations near "
                    + "half full. A model comes from the nightly refit after some days, or from `bikedispatch fit`."
            );
        }
    }

    private void WarnOfRemoved(string what, IEnumerable<string> ids)
    {
        const int MostNamed = 10;
        var removed = ids.ToList();
        if (removed.Count == 0)
            return;
        var more = removed.Count > MostNamed ? $" and {removed.Count - MostNamed} more" : "";
        var named = string.Join(", ", removed.Take(MostNamed));
        log.Warn($"{what} removed: {named}{more}. Their state is kept, in case they come back.");
    }

    private MergedCity WithFeedStations(MergedCity city)
    {
        try
        {
            return feedStations is null ? city : city.WithStationsOf(feedStations, log);
        }
        catch (InputException error)
        {
            log.Warn($"The feed's list of stations is not followed. {error.Message}");
            return city;
        }
    }
}
