using System.Globalization;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>Makes a list of stations from trips that give the positions of their ends.</summary>
internal sealed class StationsOfTrips
{
    private const int PositionsKept = 101;

    private readonly OrderedDictionary<string, Seen> seenById = [];

    /// <summary>The list's header and rows. Null if the file holds no such trips.</summary>
    public static List<string[]>? Read(InputFile file, ILogger log)
    {
        var stations = new StationsOfTrips();
        foreach (var part in file.Parts(CityLimits.TripsBytes))
        {
            if (!HasPositions(part))
                continue;
            using var table = Open(part, log);
            stations.AddAll(table);
        }
        if (stations.seenById.Count == 0)
            return null;
        return
        [
            ["id", "name", "lat", "lon"],
            .. stations.seenById.Select(pair => RowOf(pair.Key, pair.Value)),
        ];
    }

    /// <summary>Logs nothing, because a file of another kind has already had its warnings.</summary>
    private static bool HasPositions(InputFile part)
    {
        using var table = Open(part, NullLogger.Instance);
        return table.Header.IsFound;
    }

    private static Table Open(InputFile part, ILogger log) =>
        Table.OpenAtBestHeader(part, CityLimits.TripsBytes, CountMissing, allowsNoHeader: false, log);

    private static int CountMissing(string[] header)
    {
        var ofEnds = header.Select(ColumnMeaning.Of).Where(meaning => meaning.HasAny(Meaning.AnyEnd)).ToList();
        Meaning[] wanted = [Meaning.Latitude, Meaning.Longitude];
        return wanted.Count(part => !ofEnds.Exists(meaning => meaning.HasAny(part)));
    }

    /// <summary>A trip may give the bike's own position, which varies, so the median is taken.</summary>
    private static string[] RowOf(string id, Seen seen)
    {
        if (seen.Positions.Count == 0)
            return [id, seen.Name, "", ""];
        var middle = CityMiddle.Of(seen.Positions);
        var culture = CultureInfo.InvariantCulture;
        return [id, seen.Name, middle.Lat.ToString(culture), middle.Lon.ToString(culture)];
    }

    private void AddAll(Table table)
    {
        var layout = new TripLayout(table, new ColumnMap());
        while (table.Next())
        {
            if (table.HasExtraCells)
                continue;
            Add(table, layout.From);
            Add(table, layout.To);
        }
    }

    private void Add(Table row, StationColumns end)
    {
        // Only the best column counts. Otherwise a trip with a name but no id would add its station a second time.
        if (end.Cells is not [var idCell, ..] || MissingValue.Matches(row[idCell]))
            return;
        var id = row.Text(idCell);
        if (!seenById.TryGetValue(id, out var seen))
        {
            if (seenById.Count >= CityLimits.Stations)
                throw row.Error($"there are over {CityLimits.Stations} stations, the limit. Use one city's trips.");
            seen = new Seen();
            seenById.Add(id, seen);
        }
        if (seen.Name.Length == 0 && !MissingValue.Matches(row[end.Name]))
            seen.Name = row.Text(end.Name);
        if (
            seen.Positions.Count < PositionsKept
            && NumberText.TryParse(row[end.Latitude], out var lat)
            && NumberText.TryParse(row[end.Longitude], out var lon)
            && (lat, lon) != (0, 0)
        )
        {
            seen.Positions.Add(new Position(lat, lon));
        }
    }

    private sealed class Seen
    {
        public string Name { get; set; } = "";

        public List<Position> Positions { get; } = [];
    }
}
