using System.Text.Json.Nodes;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Times <c>fit</c> on a synthetic year of trips in a wide, 13-column layout. They lie in twelve monthly files, so that the search for
/// overlaps is measured too.
/// </summary>
internal static class FitBenchmark
{
    private const int Months = 12;

    public static async Task<int> RunAsync(string[] args)
    {
        var trips = Number(args, 0, 10_000_000);
        var stations = Number(args, 1, 1_000);
        var scratch = Directory.CreateTempSubdirectory("bikedispatch-fit-");
        try
        {
            var city = Path.Combine(scratch.FullName, "city");
            var exports = scratch.CreateSubdirectory("trips");
            using (var generate = new ChildCommand("generate", city, "--stations", $"{stations}", "--days", "1"))
                await generate.FinishAsync();
            WriteYear(city, exports.FullName, trips);

            using var fit = new ChildCommand("fit", "--city", city, "--trips", exports.FullName, "--json");
            var tally = JsonNode.Parse(await fit.FinishAsync())!;
            Console.WriteLine("| rows | used | stations | files, MiB | `fit`, s | peak, MiB |");
            Console.WriteLine("| ---: | ---: | ---: | ---: | ---: | ---: |");
            Console.WriteLine(
                $"| {(long)tally["rows"]!:N0} | {(long)tally["used"]!:N0} | {stations:N0} "
                    + $"| {exports.GetFiles().Sum(file => file.Length) / Limits.MiB:N0} | {fit.Seconds:0.0} | {fit.PeakMiB:N0} |"
            );
            return 0;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static int Number(string[] args, int index, int usual) =>
        index >= args.Length ? usual
        : int.TryParse(args[index], out var number) && number > 0 ? number
        : throw new InputException($"fit: \"{args[index]}\" is not a count. Write fit [TRIPS [STATIONS]].");

    private static void WriteYear(string city, string folder, int trips)
    {
        var stations = CityFolder
            .Open(city, Terminal.OfConsole().Log)
            .City.Stations.Select(station =>
                (
                    Name: $"\"{station.Name}\",{station.Id}",
                    Place: $"{station.Position.Lat:0.000000},{station.Position.Lon:0.000000}"
                )
            )
            .ToArray();
        var dice = new Random(1);
        for (var month = 1; month <= Months; month++)
        {
            using var file = new StreamWriter(Path.Combine(folder, $"synthetic-{month:00}.csv"));
            file.WriteLine(
                "ride_id,rideable_type,started_at,ended_at,start_station_name,start_station_id,end_station_name,end_station_id,"
                    + "start_lat,start_lng,end_lat,end_lng,member_casual"
            );
            for (var trip = month - 1; trip < trips; trip += Months)
            {
                var start = new DateTime(2025, month, 1).AddSeconds(
                    dice.Next(DateTime.DaysInMonth(2025, month) * 86_400)
                );
                var from = stations[dice.Next(stations.Length)];
                var to = stations[dice.Next(stations.Length)];
                file.WriteLine(
                    $"{trip:X16},classic_bike,{start:s},{start.AddSeconds(dice.Next(120, 1800)):s},{from.Name},{to.Name},{from.Place},{to.Place},member"
                );
            }
        }
    }
}
