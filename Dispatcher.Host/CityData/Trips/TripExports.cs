using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Streams the riders' trips out of an operator's exports. Every other row is counted by reason.</summary>
internal sealed class TripExports(City city, Action<Trip> use, CancellationToken cancel)
{
    private readonly StationIndex stations = new(city.Stations);
    private readonly bool[] isWorkshop =
    [
        .. city.Stations.Select(station => StaffWords.IsListedWorkshop(station.Name)),
    ];
    private readonly TextCache<bool> isUnlistedWorkshop = new(StaffWords.IsUnlistedWorkshop);
    private readonly TextCache<bool> isStaff = new(StaffWords.IsStaff);
    private readonly DuplicateTripFinder duplicates = new();
    private readonly TripCounts counts = new(city.Calendar);

    /// <summary>The tables in a file, or in a folder and those below it.</summary>
    public static List<InputFile> TablesAt(string path, EncodingChoice encoding)
    {
        if (!Directory.Exists(path))
            return InputFile.At(path).With(encoding).Parts(CityLimits.TripsBytes);
        var search = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Limits.FolderDepth };
        var files = Archive.TablesAmong([.. Directory.EnumerateFiles(path, "*", search).Order(StringComparer.Ordinal)]);
        return files.Count > 0
            ? [.. files.SelectMany(file => TablesAt(file, encoding))]
            : throw new InputException($"The folder {path} holds no CSV, gzip, zip or xlsx file. Check the path.");
    }

    public TripCounts Read(IEnumerable<string> paths, TripFormat format, ILogger log)
    {
        var sources = paths.Select(path => TablesAt(path, format.Encoding)).ToList();
        var tables = sources.SelectMany(source => source).ToList();
        var hasSeveralTables = tables.Count > 1;
        TripTable.ReadEach(sources, format, log, table =>
        {
            var usedBefore = counts.Used;
            duplicates.BeginFile(isLast: table.File == tables[^1]);
            var nameInExamples = hasSeveralTables ? table.File.Name : null;
            counts.Skipped.File = nameInExamples;
            counts.OneEndUnknown.File = nameInExamples;
            ReadRows(table, log);
            if (hasSeveralTables && counts.Used == usedBefore)
                log.Warn($"{table.File.Name} adds no trip.");
        });
        if (counts.Used > 0)
            return counts;

        var subject = hasSeveralTables ? "The trip files have" : $"{tables[0].Name} has";
        throw new InputException(
            $"{subject} no usable trip: {counts.Skipped}. "
                + "See how the columns are read with fit --inspect, and compare the stations with the city's."
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(TripTable table, ILogger log)
    {
        var row = table.Rows;
        var layout = table.Layout;
        var origin = new StationMatcher(city.Stations, stations, layout, layout.From);
        var destination = new StationMatcher(city.Stations, stations, layout, layout.To);
        StationMatcher.WarnOfAffixes(table.File, origin, destination, log);
        while (row.Next())
        {
            cancel.ThrowIfCancellationRequested();
            if (!table.TryReadTimes(counts.Skipped, out var startedAt, out var endedAt))
                continue;
            var trip = new Trip(startedAt, endedAt, origin.StationIn(row), destination.StationIn(row));
            if (ReasonToSkip(trip, row, layout) is { } reason)
            {
                counts.Skipped.Add(reason, row.Line);
                continue;
            }
            if (trip is { From: Trip.UnknownStation, To: Trip.UnknownStation })
            {
                var endToShow = layout.From.TextIn(row).IsEmpty ? destination : origin;
                endToShow.CountUnknown(row, counts.Skipped);
                continue;
            }
            if (duplicates.IsDuplicate(trip))
            {
                counts.Skipped.Add("a copy in an earlier file", row.Line);
                continue;
            }

            if (trip.From == Trip.UnknownStation)
                origin.CountUnknown(row, counts.OneEndUnknown);
            else if (trip.To == Trip.UnknownStation)
                destination.CountUnknown(row, counts.OneEndUnknown);
            counts.AddUsed(trip);
            use(trip);
        }
    }

    /// <summary>Why the row is not a rider's trip, or null if it is one.</summary>
    private string? ReasonToSkip(Trip trip, Table row, TripLayout layout)
    {
        foreach (var cell in layout.RiderTypeCells)
        {
            if (isStaff.Get(row[cell]))
                return "a move by staff";
        }
        if (IsWorkshop(trip.From, row, layout.From) || IsWorkshop(trip.To, row, layout.To))
            return "a workshop or test station";
        var seconds = trip.EndedAt - trip.StartedAt;
        if (seconds > Seconds.PerDay)
            return "a duration over a day";
        if (seconds < Seconds.PerMinute && trip.From == trip.To && trip.From != Trip.UnknownStation)
            return "a round trip under a minute";
        return null;
    }

    private bool IsWorkshop(int station, Table row, StationColumns columns) =>
        station == Trip.UnknownStation ? isUnlistedWorkshop.Get(row[columns.Name]) : isWorkshop[station];
}
