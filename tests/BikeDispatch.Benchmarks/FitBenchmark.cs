using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Times <c>fit</c> on a synthetic year of trips in a wide, 13-column layout. They lie in twelve monthly files, so
/// that the search for overlaps is measured too.
/// </summary>
internal static class FitBenchmark
{
    private const int DefaultTrips = 10_000_000;
    private const int DefaultStations = 1_000;
    private const int Year = 2025;
    private const int Months = 12;
    private const int ShortestTripSeconds = 120;
    private const int LongestTripSeconds = 1800;

    private const string TripsHeader =
        "ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,"
        + "end_station_name,end_station_id,start_lat,start_lng,end_lat,end_lng,member_casual";

    public static async Task<int> RunAsync(string[] args)
    {
        var trips = args.Length > 0 ? ParseCount(args[0]) : DefaultTrips;
        var stations = args.Length > 1 ? ParseCount(args[1]) : DefaultStations;
        var root = Directory.CreateTempSubdirectory("bikedispatch-fit-");
        try
        {
            await MeasureAsync(root, trips, stations);
            return 0;
        }
        finally
        {
            root.Delete(recursive: true);
        }
    }

    private static int ParseCount(string text)
    {
        if (int.TryParse(text, out var count) && count > 0)
            return count;
        throw new InputException($"fit: \"{text}\" is not a count. Write fit [TRIPS [STATIONS]].");
    }

    private static async Task MeasureAsync(DirectoryInfo root, int trips, int stations)
    {
        var cityFolder = Path.Combine(root.FullName, "city");
        var tripsFolder = root.CreateSubdirectory("trips");
        using (var generate = new ChildCommand("generate", cityFolder, $"--stations={stations}", "--days=1"))
            await generate.FinishAsync();
        WriteYear(CityFolder.Open(cityFolder, Terminal.OfConsole().Log).City, tripsFolder.FullName, trips);

        using var fit = new ChildCommand("fit", "--city", cityFolder, "--trips", tripsFolder.FullName, "--json");
        var summary = JsonNode.Parse(await fit.FinishAsync())!;
        var filesMiB = tripsFolder.GetFiles().Sum(file => file.Length) / Limits.MiB;
        MarkdownTable.PrintHeader(
            ["rows", "used", "stations", "files, MiB", "`fit`, s", "peak, MiB"],
            alignRight: true
        );
        MarkdownTable.PrintRow(
            $"{(long)summary["rows"]!:N0}",
            $"{(long)summary["used"]!:N0}",
            $"{stations:N0}",
            $"{filesMiB:N0}",
            $"{fit.Seconds:0.0}",
            $"{fit.PeakMiB:N0}"
        );
    }

    private static void WriteYear(City city, string folder, int trips)
    {
        var stations = city.Stations.Select(StationCells.Of).ToArray();
        var random = new Random(Seed: 1);
        for (var month = 1; month <= Months; month++)
        {
            using var file = new StreamWriter(Path.Combine(folder, $"synthetic-{month:00}.csv"));
            file.WriteLine(TripsHeader);
            var monthStart = new DateTime(Year, month, day: 1);
            var secondsInMonth = DateTime.DaysInMonth(Year, month) * Seconds.PerDay;
            for (var trip = month - 1; trip < trips; trip += Months)
            {
                var start = monthStart.AddSeconds(random.Next(secondsInMonth));
                var from = stations[random.Next(stations.Length)];
                var to = stations[random.Next(stations.Length)];
                var end = start.AddSeconds(random.Next(ShortestTripSeconds, LongestTripSeconds));
                file.WriteLine(
                    $"{trip:X16},classic_bike,{start:s},{end:s},{from.NameAndId},{to.NameAndId},"
                        + $"{from.LatAndLon},{to.LatAndLon},member"
                );
            }
        }
    }

    private sealed record StationCells(string NameAndId, string LatAndLon)
    {
        public static StationCells Of(Station station) =>
            new($"\"{station.Name}\",{station.Id}", $"{station.Position.Lat:0.000000},{station.Position.Lon:0.000000}");
    }
}
