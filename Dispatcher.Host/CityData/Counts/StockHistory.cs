using BikeDispatch.Cities;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>A history of counts, and the rows that are not in it.</summary>
internal sealed record ReadCounts(CountHistory History, SkippedRows Skipped);

/// <summary>Reads what stations held in the past, from tables and saved GBFS files, alone or in folders.</summary>
internal sealed class StockHistory
{
    private readonly TripFormat format;
    private readonly ILogger log;
    private readonly CancellationToken cancellation;
    private readonly CountRows rows;
    private readonly SavedFeeds savedFeeds;

    /// <summary>Why each file among others was left out.</summary>
    private readonly List<InputException> unusableFiles = [];

    private StockHistory(City city, TripFormat format, ILogger log, CancellationToken cancellation)
    {
        this.format = format;
        this.log = log;
        this.cancellation = cancellation;
        rows = new CountRows(city);
        savedFeeds = new SavedFeeds(rows, log);
    }

    public static ReadCounts Read(
        IReadOnlyList<string> paths,
        City city,
        TripFormat format,
        ILogger log,
        CancellationToken cancellation
    )
    {
        var history = new StockHistory(city, format, log, cancellation);
        foreach (var path in paths)
            history.ReadPath(path);
        return history.Finish(string.Join(", ", paths));
    }

    /// <summary>The files in a folder and those below it that may hold counts, in the order of their names.</summary>
    private static List<string> FilesIn(string folder)
    {
        // Saved feeds are often filed by year, month, day and hour.
        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = Limits.FolderDepth + 2,
        };
        var files = Directory.EnumerateFiles(folder, "*", search).Order(StringComparer.Ordinal).ToList();
        var usable = files.FindAll(file => Archive.TablesAmong([file]).Count > 0);
        return usable.Count > 0
            ? usable
            : throw new InputException($"The folder {folder} holds no table and no .json file. Check the path.");
    }

    private void ReadPath(string path)
    {
        if (!Directory.Exists(path))
        {
            ReadFile(path, isAmongOthers: false);
            return;
        }
        var files = FilesIn(path);
        savedFeeds.ReadVehicleTypesAmong(files);
        foreach (var file in files)
            ReadFile(file, isAmongOthers: true);
    }

    private void ReadFile(string path, bool isAmongOthers)
    {
        var parts = InputFile.At(path).With(format.Encoding).Parts(CityLimits.TripsBytes);
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            var mayBeLeftOut = isAmongOthers || parts.Count > 1;
            rows.Skipped.File = mayBeLeftOut || rows.Used > 0 ? part.Name : null;
            var usedBefore = rows.Used;
            try
            {
                if (SavedFeeds.IsOne(part))
                    savedFeeds.Read(part, cancellation);
                else
                    StockHistoryTable.Read(part, rows, format, log, cancellation);
            }
            catch (InputException error) when (mayBeLeftOut && rows.Used == usedBefore)
            {
                unusableFiles.Add(error);
            }
        }
    }

    private ReadCounts Finish(string name)
    {
        if (rows.Used == 0 && rows.Skipped.Count == 0 && unusableFiles.Count > 0)
            throw unusableFiles[0];
        if (rows.Used == 0 && rows.Skipped.Count == 0 && savedFeeds.OtherFiles > 0)
            throw new InputException($"{name} has no counts. Of a feed's files, save station_status.json.");
        if (rows.Used == 0)
            throw rows.Skipped.NoUsableRowError(name, "reading");

        if (unusableFiles.Count > 0)
            log.Warn($"{name}: {unusableFiles.Count} file(s) are left out. The first: {unusableFiles[0].Message}");
        rows.Skipped.WarnIfAny(log, name, rows.Used);
        return new ReadCounts(rows.Collector.Finish(), rows.Skipped);
    }
}
