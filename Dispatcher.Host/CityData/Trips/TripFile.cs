using System.Runtime.CompilerServices;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>
/// Reads a file's trips as they stand, in its order. Only a row that cannot be placed in time or in the city is left out.
/// </summary>
internal sealed class TripFile(City city, bool needsBothEnds)
{
    private readonly StationIndex stations = new(city.Stations);
    private readonly List<Trip> trips = [];
    private readonly SkippedRows skipped = new();
    private readonly SkippedRows halfKnown = new();

    /// <summary>Trips to replay: both ends are stations of the city.</summary>
    public static List<Trip> Read(string path, City city, ILogger log) =>
        new TripFile(city, needsBothEnds: true).Read(InputFile.At(path), log);

    /// <summary>Trips to fit demand on: one end may be <see cref="Trip.UnknownStation"/>, since the other was still a request.</summary>
    public static List<Trip> ReadHistory(InputFile file, City city, ILogger log) =>
        new TripFile(city, needsBothEnds: false).Read(file, log);

    private List<Trip> Read(InputFile file, ILogger log)
    {
        TripRows.ReadEach([file.Parts(Limits.TripsBytes)], TripFormat.Of(city), log, rows =>
        {
            skipped.File = halfKnown.File = rows.File.Name == file.Name ? null : rows.File.Name;
            ReadRows(rows);
        });
        if (trips.Count == 0)
        {
            throw new InputException(
                skipped.Count == 0
                    ? $"{file.Name} has no trip. Add a row for each under the header."
                    : $"{file.Name} has no usable trip: {skipped}. Write times as 2025-03-17 07:30:00, and use the city's station ids."
            );
        }
        if (skipped.Count > 0)
            log.Warn($"{file.Name}: {skipped.Count} of {skipped.Count + trips.Count} rows are left out: {skipped}.");
        if (halfKnown.Count > 0)
            log.Warn($"{file.Name}: some trips count at one end only: {halfKnown}.");
        return trips;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRows(TripRows rows)
    {
        var row = rows.Table;
        var layout = rows.Layout;
        var origin = new TripEnd(city.Stations, stations, layout, layout.From);
        var destination = new TripEnd(city.Stations, stations, layout, layout.To);
        while (row.Next())
        {
            if (!rows.TryTimes(skipped, out var startedAt, out var endedAt))
                continue;
            var from = origin.StationIn(row);
            var to = destination.StationIn(row);
            if (from == Trip.UnknownStation || to == Trip.UnknownStation)
            {
                var usable = !needsBothEnds && from != to;
                (from == Trip.UnknownStation ? origin : destination).CountUnknown(row, usable ? halfKnown : skipped);
                if (!usable)
                    continue;
            }
            trips.Add(new Trip(startedAt, endedAt, from, to));
        }
    }
}
