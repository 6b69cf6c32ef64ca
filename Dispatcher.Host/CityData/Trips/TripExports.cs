using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Streams the riders' trips out of an operator's exports, and counts every other row under a reason.</summary>
internal sealed class TripExports(City city, Action<Trip> use, CancellationToken cancel)
{
    private readonly StationIndex stations = new(city.Stations);
    private readonly bool[] isWorkshop =
    [
        .. city.Stations.Select(station => StaffSigns.IsListedWorkshop(station.Name)),
    ];
    private readonly Memo<bool> namesWorkshop = new(StaffSigns.IsWorkshop);
    private readonly Memo<bool> namesStaff = new(StaffSigns.IsRole);
    private readonly EarlierTrips earlier = new();
    private readonly TripTally tally = new(city.Calendar);

    /// <summary>The tables in a file, or in a folder and those below it.</summary>
    public static List<InputFile> TablesAt(string path)
    {
        if (!Directory.Exists(path))
            return InputFile.At(path).Parts(Limits.TripsBytes);
        var files = Directory
            .EnumerateFiles(
                path,
                "*",
                new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Limits.FolderDepth }
            )
            .Where(Archive.MayBeTable)
            .Order(StringComparer.Ordinal)
            .ToList();
        return files.Count > 0
            ? [.. files.SelectMany(TablesAt)]
            : throw new InputException($"The folder {path} holds no CSV, gzip, zip or xlsx file. Check the path.");
    }

    public TripTally Read(IEnumerable<string> paths, TripFormat format, ILogger log)
    {
        var sources = paths.Select(TablesAt).ToList();
        var several = sources is not [[_]];
        TripRows.ReadEach(sources, format, log, rows =>
        {
            var usedBefore = tally.Used;
            earlier.BeginFile(isLast: rows.File == sources[^1][^1]);
            tally.Skipped.File = tally.HalfKnown.File = several ? rows.File.Name : null;
            Read(rows);
            if (several && tally.Used == usedBefore)
                log.Warn($"{rows.File.Name} adds no trip.");
        });
        var subject = several ? "The trip files have" : $"{sources[0][0].Name} has";
        return tally.Used > 0
            ? tally
            : throw new InputException(
                tally.Rows == 0
                    ? $"{subject} no trip. Add a row for each under the header."
                    : $"{subject} no usable trip: {tally.Skipped}. See how the columns are read with fit --inspect, and compare the stations with the city's."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(TripRows rows)
    {
        var row = rows.Table;
        var layout = rows.Layout;
        var origin = new TripEnd(city.Stations, stations, layout, layout.From);
        var destination = new TripEnd(city.Stations, stations, layout, layout.To);
        while (row.Next())
        {
            cancel.ThrowIfCancellationRequested();
            if (!rows.TryTimes(tally.Skipped, out var startedAt, out var endedAt))
                continue;
            var trip = new Trip(startedAt, endedAt, origin.StationIn(row), destination.StationIn(row));
            if (FaultOf(trip, row, layout) is { } fault)
            {
                tally.Skipped.Add(fault, row.Line, default);
            }
            else if (trip is { From: Trip.UnknownStation, To: Trip.UnknownStation })
            {
                (layout.From.TextIn(row).IsEmpty ? destination : origin).CountUnknown(row, tally.Skipped);
            }
            else if (earlier.Repeats(trip))
            {
                tally.Skipped.Add("a copy in an earlier file", row.Line, default);
            }
            else
            {
                if (trip.From == Trip.UnknownStation || trip.To == Trip.UnknownStation)
                    (trip.From == Trip.UnknownStation ? origin : destination).CountUnknown(row, tally.HalfKnown);
                tally.Use(trip);
                use(trip);
            }
        }
    }

    /// <summary>Why the row is no rider's trip, or null.</summary>
    private string? FaultOf(Trip trip, Table row, TripLayout layout)
    {
        foreach (var cell in layout.Roles)
        {
            if (namesStaff.Of(row[cell]))
                return "a move by staff";
        }
        var seconds = trip.EndedAt - trip.StartedAt;
        return IsWorkshop(trip.From, row, layout.From) || IsWorkshop(trip.To, row, layout.To)
                ? "a workshop or test station"
            : seconds > Seconds.PerDay ? "a duration over a day"
            : seconds < Seconds.PerMinute && trip.From == trip.To && trip.From != Trip.UnknownStation
                ? "a round trip under a minute"
            : null;
    }

    private bool IsWorkshop(int station, Table row, StationColumns columns) =>
        station == Trip.UnknownStation ? namesWorkshop.Of(row[columns.Name]) : isWorkshop[station];
}
