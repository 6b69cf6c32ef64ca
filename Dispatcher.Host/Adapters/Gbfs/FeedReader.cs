using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <param name="Stations">The feed's list of stations, if it may have changed since the last reading.</param>
internal sealed record FeedReading(Instant? LastUpdated, TimeSpan? Ttl, List<StatusRow> Rows, StationImport? Stations);

/// <summary>Reads a feed again and again: its counts each time, and its other files only when they are due.</summary>
internal sealed class FeedReader(string location, Downloader downloader, TimeProvider time, ILogger log)
{
    private const int FailuresBeforeRediscovery = 3;

    private static readonly TimeSpan WaitAtStart = TimeSpan.FromSeconds(5);

    private readonly ListSchedule listSchedule = new(time);
    private GbfsSource? source;
    private Task<FeedReading>? readingAtStart;
    private HashSet<string> typesThatAreNotBikes = [];
    private Dictionary<string, InformationRow> informationById = [];
    private string? lastListText;

    /// <summary>How many readings in a row have failed.</summary>
    public int Failures { get; private set; }

    public TimeSpan? RetryAfter => downloader.RetryAfter;

    /// <summary>
    /// Waits a moment for the feed's list before the service starts, so that another system's feed can be refused.
    /// That reading is also the answer to the first <see cref="ReadAsync"/>.
    /// </summary>
    /// <returns>Null if the feed is slow, or fails.</returns>
    public async Task<StationImport?> ReadStationsAtStartAsync(CancellationToken cancellation)
    {
        readingAtStart = ReadFilesAsync(cancellation);
        await Task.WhenAny(readingAtStart, Task.Delay(WaitAtStart, cancellation));
        return readingAtStart.IsCompletedSuccessfully ? (await readingAtStart).Stations : null;
    }

    public Task<FeedReading> ReadAsync(CancellationToken cancellation)
    {
        var reading = readingAtStart?.WaitAsync(cancellation) ?? ReadFilesAsync(cancellation);
        readingAtStart = null;
        return reading;
    }

    private async Task<FeedReading> ReadFilesAsync(CancellationToken cancellation)
    {
        // A feed that keeps failing may have moved its files.
        var mayHaveMoved = Failures >= FailuresBeforeRediscovery;
        // Counted as failed until it has got to the end.
        Failures++;
        if (source is null || mayHaveMoved)
            source = await GbfsSource.OpenAsync(location, downloader, log, cancellation);
        var status = await source.ReadAsync(Discovery.Status, cancellation)
            ?? throw new InputException($"The feed has no {Discovery.Status}, so it gives no counts. Check --gbfs.");

        var rows = StatusRow.Parse(status, typesThatAreNotBikes);
        if (listSchedule.NoteStatus(rows))
            lastListText = null;

        StationImport? stations = null;
        if (listSchedule.IsDue)
        {
            if (await source.TryReadAsync(Discovery.VehicleTypes, cancellation) is { } types)
            {
                typesThatAreNotBikes = StatusRow.TypesThatAreNotBikes(types);
                rows = StatusRow.Parse(status, typesThatAreNotBikes);
            }
            stations = await ReadListAsync(source, rows, cancellation);
        }
        Failures = 0;
        return new FeedReading(status.LastUpdated, status.Ttl, rows.ConvertAll(WithInformation), stations);
    }

    private StatusRow WithInformation(StatusRow row) =>
        informationById.GetValueOrDefault(row.Id ?? "")?.Explain(row) ?? row;

    /// <returns>Null if the list is the same as before, or cannot be read.</returns>
    private async Task<StationImport?> ReadListAsync(
        GbfsSource feed,
        List<StatusRow> rows,
        CancellationToken cancellation
    )
    {
        try
        {
            var document = await feed.ReadAsync(Discovery.Information, cancellation);
            listSchedule.NoteRead(document?.Ttl);
            if (document?.Data.GetRawText() is not { } text || text == lastListText)
                return null;

            var listed = InformationRow.Parse(document, typesThatAreNotBikes);
            var regions = await GbfsStationImport.ReadRegionsAsync(feed, cancellation);
            var stations = GbfsStationImport.Join(listed, rows, regions);
            lastListText = text;
            informationById = listed
                .Where(row => row.Id is not null)
                .DistinctBy(row => row.Id)
                .ToDictionary(row => row.Id!);
            listSchedule.NoteList(stations);
            WarnOfRowsSetAside(stations);
            return stations;
        }
        catch (InputException error)
        {
            listSchedule.NoteFailure();
            log.Warn($"The last good list of stations holds. {error.Message}");
            return null;
        }
    }

    private void WarnOfRowsSetAside(StationImport stations)
    {
        if (stations.Aside.Count == 0)
            return;
        var byReason = stations.Aside.GroupBy(row => row.Reason);
        var reasons = byReason.Select(rows => $"{rows.Count()} {rows.Key}, first {rows.First().Place}");
        log.Warn($"Rows of the feed are set aside: {string.Join("; ", reasons)}.");
    }
}
