using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <param name="Stations">The feed's list of stations, if it may have changed since the last reading.</param>
internal sealed record FeedReading(Instant? LastUpdated, TimeSpan? Ttl, List<StatusRow> Rows, StationImport? Stations);

/// <summary>Reads a feed again and again: its counts each time, and the files that seldom change only when they are due.</summary>
internal sealed class FeedReader(string location, Downloader downloader, TimeProvider time, ILogger log)
{
    private const int FailuresBeforeRediscovery = 3;

    private static readonly TimeSpan ShortestListTtl = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestListTtl = TimeSpan.FromHours(1);

    private GbfsSource? source;
    private HashSet<string> notBikes = [];
    private HashSet<string?> installed = [];
    private string? information;
    private DateTimeOffset listDue;

    /// <summary>How many readings in a row have failed.</summary>
    public int Failures { get; private set; }

    public TimeSpan? RetryAfter => downloader.RetryAfter;

    public async Task<FeedReading> ReadAsync(CancellationToken cancellation)
    {
        // A feed that keeps failing may have moved its files.
        if (Failures++ >= FailuresBeforeRediscovery || source is null)
            source = await GbfsSource.OpenAsync(location, downloader, log, cancellation);
        var status = await source.ReadAsync(Discovery.Status, cancellation)
            ?? throw new InputException($"The feed has no {Discovery.Status}, so it gives no counts. Check --gbfs.");
        var rows = StatusRow.Parse(status, notBikes);
        var nowInstalled = rows.Where(row => row.Installed).Select(row => row.Id).ToHashSet();
        StationImport? stations = null;
        if (!nowInstalled.SetEquals(installed))
        {
            information = null;
            installed = nowInstalled;
            listDue = default;
        }
        if (time.GetUtcNow() >= listDue)
        {
            if (await source.TryReadAsync(Discovery.VehicleTypes, cancellation) is { } types)
                rows = StatusRow.Parse(status, notBikes = StatusRow.TypesThatAreNotBikes(types));
            stations = await ReadListAsync(source, rows, cancellation);
        }
        Failures = 0;
        return new FeedReading(status.LastUpdated, status.Ttl, rows, stations);
    }

    private async Task<StationImport?> ReadListAsync(
        GbfsSource feed,
        List<StatusRow> rows,
        CancellationToken cancellation
    )
    {
        try
        {
            var document = await feed.ReadAsync(Discovery.Information, cancellation);
            var ttl = document?.Ttl ?? LongestListTtl;
            listDue =
                time.GetUtcNow()
                + (
                    ttl < ShortestListTtl ? ShortestListTtl
                    : ttl > LongestListTtl ? LongestListTtl
                    : ttl
                );
            if (document?.Data.GetRawText() is not { } text || text == information)
                return null;
            var intake = GbfsStationImport.Join(
                InformationRow.Parse(document),
                rows,
                await GbfsStationImport.ReadRegionsAsync(feed, cancellation)
            );
            information = text;
            if (intake.Aside.Count > 0)
            {
                var reasons = intake
                    .Aside.GroupBy(row => row.Reason)
                    .Select(reason => $"{reason.Count()} {reason.Key}, first {reason.First().Place}");
                log.Warn($"Rows of the feed are set aside: {string.Join("; ", reasons)}.");
            }
            return intake;
        }
        catch (InputException error)
        {
            listDue = time.GetUtcNow() + TimeSpan.FromMinutes(1);
            log.Warn($"The last good list of stations holds. {error.Message}");
            return null;
        }
    }
}
