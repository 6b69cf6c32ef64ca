using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Benchmarks;

/// <summary>Times <c>fit</c> on a synthetic year of counts, with a row for every station at every poll.</summary>
internal static class CountsBenchmark
{
    private const int DefaultStations = 1_000;
    private const int Days = 365;
    private const int PollMinutes = 5;
    private const double ChangeChanceByDay = 0.3;
    private const double ChangeChanceByNight = 0.03;

    public static async Task<int> RunAsync(string[] args)
    {
        var stations = args.Length > 0 ? GeneratedCity.ParseStations(args[0]) : DefaultStations;
        using var city = await GeneratedCity.GenerateAsync(stations, GeneratedCity.UsualVans(stations), days: 1);
        var counts = new FileInfo(Path.Combine(city.Folder, "synthetic-counts.csv"));
        WriteYear(city.Open().City, counts.FullName);

        using var fit = new ChildCommand("fit", "--city", city.Folder, "--stock-history", counts.FullName, "--json");
        var summary = JsonNode.Parse(await fit.FinishAsync())!;
        MarkdownTable.PrintHeader(
            ["counts", "rentals", "stations", "file, MiB", "`fit`, s", "peak, MiB"],
            alignRight: true
        );
        MarkdownTable.PrintRow(
            $"{(long)summary["counts"]!:N0}",
            $"{(long)summary["rentals"]!:N0}",
            $"{stations:N0}",
            $"{counts.Length / Limits.MiB:N0}",
            $"{fit.Seconds:0.0}",
            $"{fit.PeakMiB:N0}"
        );
        return 0;
    }

    private static void WriteYear(City city, string path)
    {
        using var file = new StreamWriter(path);
        file.WriteLine("time,station_id,bikes,free_stands");
        var random = new Random(Seed: 1);
        var bikes = city.Stations.Select(station => station.Bikes).ToArray();
        var start = new DateTime(year: 2025, month: 1, day: 1);
        for (var poll = start; poll < start.AddDays(Days); poll = poll.AddMinutes(PollMinutes))
        {
            var time = $"{poll:yyyy-MM-dd HH:mm:ss}";
            var chance = poll.Hour is >= 6 and < 22 ? ChangeChanceByDay : ChangeChanceByNight;
            foreach (var (index, station) in city.Stations.Index())
            {
                if (random.NextDouble() < chance)
                    bikes[index] = Math.Clamp(bikes[index] + random.Next(-2, 3), 0, station.Capacity);
                file.WriteLine($"{time},{station.Id},{bikes[index]},{Math.Max(0, station.Capacity - bikes[index])}");
            }
        }
    }
}
