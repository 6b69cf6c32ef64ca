using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Reads a file's trips as they are, in its order. Only a row without usable times or stations is left out.
/// </summary>
internal sealed class TripFile(City city, bool needsBothEnds)
{
    private readonly StationIndex stations = new(city.Stations);
    private readonly List<Trip> trips = [];
    private readonly SkippedRows skipped = new();
    private readonly SkippedRows oneEndUnknown = new();

    /// <summary>Trips to replay: both ends are stations of the city.</summary>
    public static List<Trip> Read(string path, City city, ILogger log) =>
        new TripFile(city, needsBothEnds: true).Read(InputFile.At(path), log);

    /// <summary>
    /// Trips to fit demand on. One end may be <see cref="Trip.UnknownStation"/>, because the other still shows demand.
    /// </summary>
    public static List<Trip> ReadHistory(InputFile file, City city, ILogger log) =>
        new TripFile(city, needsBothEnds: false).Read(file, log);

    private List<Trip> Read(InputFile file, ILogger log)
    {
        var format = TripFormat.Of(city);
        TripTable.ReadEach([file.With(format.Encoding).Parts(CityLimits.TripsBytes)], format, log, table =>
        {
            var nameInExamples = table.File.Name == file.Name ? null : table.File.Name;
            skipped.File = nameInExamples;
            oneEndUnknown.File = nameInExamples;
            ReadRows(table, log);
        });
        if (trips.Count == 0)
            throw skipped.NoUsableRowError(file.Name, "trip");
        skipped.WarnIfAny(log, file.Name, trips.Count);
        if (oneEndUnknown.Count > 0)
            log.Warn($"{file.Name}: some trips count at one end only: {oneEndUnknown}.");
        return trips;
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
            if (!table.TryReadTimes(skipped, out var startedAt, out var endedAt))
                continue;
            var from = origin.StationIn(row);
            var to = destination.StationIn(row);
            if (from == Trip.UnknownStation || to == Trip.UnknownStation)
            {
                var isUsable = !needsBothEnds && from != to;
                var unknownEnd = from == Trip.UnknownStation ? origin : destination;
                unknownEnd.CountUnknown(row, isUsable ? oneEndUnknown : skipped);
                if (!isUsable)
                    continue;
            }
            trips.Add(new Trip(startedAt, endedAt, from, to));
        }
    }
}
