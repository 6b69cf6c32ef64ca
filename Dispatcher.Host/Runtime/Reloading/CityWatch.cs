using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Hosting;

namespace BikeDispatch.Host.Runtime.Reloading;

/// <summary>Keeps a running service on the newest good city: its folder as edited, and its stations as the feed lists them.</summary>
internal sealed class CityWatch : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromSeconds(1);

    private static readonly string[] Watched =
    [
        CityFolder.SettingsName,
        CityFolder.StationsName,
        CityFolder.TravelName,
        CityFolder.DemandName,
        CityFolder.HistoryName,
        CitySetup.ImportedName,
    ];

    private readonly SemaphoreSlim turn = new(1);
    private readonly string directory;
    private readonly bool needsDemand;
    private readonly ILogger log;
    private string lastSeen;
    private string lastRead;
    private StationImport? feed;

    public CityWatch(string directory, bool needsDemand, ILogger log)
    {
        this.directory = directory;
        this.needsDemand = needsDemand;
        this.log = log;
        lastSeen = lastRead = Fingerprint();
        City = Read();
    }

    public ServedCity City { get; private set; }

    /// <summary>Looks at the files instead of waiting to be told, which fails on network drives and swapped links.</summary>
    public async Task RunAsync(LiveService service, CancellationToken stopping)
    {
        using var timer = new PeriodicTimer(Period, service.Options.Time);
        while (await timer.WaitForNextTickAsync(stopping))
            await LookAsync(service, stopping);
    }

    /// <summary>Takes in an edit at the second look that finds it, so that files are not read while they are being saved.</summary>
    public async Task LookAsync(LiveService service, CancellationToken cancellation)
    {
        var before = lastSeen;
        lastSeen = Fingerprint();
        if (lastSeen != before || lastSeen == lastRead)
            return;
        lastRead = lastSeen;
        ServedCity edited;
        try
        {
            edited = Read();
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"The edit of the city is not taken in, and the last good city holds. {error.Message}");
            return;
        }
        await InTurnAsync(
            async () =>
            {
                City = edited;
                Follow(feed);
                await ServeAsync(service);
                log.Warn(
                    $"The edit of the city is taken in: {service.Options.City.Stations.Count} stations, {service.Options.City.Vans.Count} vans."
                );
            },
            cancellation
        );
    }

    /// <summary>Call it before the service starts, or within <see cref="InTurnAsync"/>.</summary>
    public void Follow(StationImport? stations)
    {
        if (stations is null)
            return;
        feed = stations;
        try
        {
            City = City.Following(stations, log);
        }
        catch (InputException error)
        {
            log.Warn($"The feed's list of stations is not followed. {error.Message}");
        }
    }

    public Task ServeAsync(LiveService service) =>
        service.Options.Forecast == City.Forecast
            ? Task.CompletedTask
            : service.ReloadAsync(City.ApplyTo(service.Options));

    /// <summary>No one else changes the service's city meanwhile.</summary>
    public async Task InTurnAsync(Func<Task> work, CancellationToken cancellation)
    {
        await turn.WaitAsync(cancellation);
        try
        {
            await work();
        }
        finally
        {
            turn.Release();
        }
    }

    public void Dispose() => turn.Dispose();

    private ServedCity Read()
    {
        var city = ServedCity.Read(directory, needsDemand, log);
        if (city.Guessed)
        {
            log.Warn(
                $"{city.Forecast.City.Name} has no demand model yet, so vans work from a flat guess and keep stations near half full. "
                    + "Run `bikedispatch fit` with --trips, or with --journal after some days."
            );
        }
        return city;
    }

    private string Fingerprint()
    {
        try
        {
            var files = new DirectoryInfo(directory)
                .EnumerateFiles()
                .Where(file =>
                    Watched.Contains(
                        file.Name.Replace(".gz", "", StringComparison.OrdinalIgnoreCase),
                        StringComparer.OrdinalIgnoreCase
                    )
                )
                .Select(file => file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file);
            return string.Join(
                '\n',
                files
                    .Select(file => $"{file.FullName} {file.Length} {file.LastWriteTimeUtc.Ticks}")
                    .Order(StringComparer.Ordinal)
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // Reading the city says what is wrong.
            return "";
        }
    }
}
