using System.Text.Json.Nodes;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Benchmarks;

/// <summary>How start-up, decisions and memory grow with a synthetic city that has 3 vans for every 220 stations.</summary>
internal static class ScaleBenchmark
{
    public static async Task<int> RunAsync(string policyName, string[] sizes)
    {
        var policy = PolicyCatalog.Find(policyName).Name;
        int[] cities = sizes.Length == 0 ? [220, 2_200, 22_000] : [.. sizes.Select(ParseSize)];
        Console.WriteLine(
            "| stations | vans | `serve` ready, s | `serve` peak, MiB | decision p50, ms | p99, ms | one day, s | day's peak, MiB |"
        );
        Console.WriteLine("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach (var stations in cities)
            Console.WriteLine(await MeasureAsync(policy, stations));
        return 0;
    }

    public static int ParseSize(string text) =>
        int.TryParse(text, out var stations) && stations is >= 2 and <= Limits.Stations
            ? stations
            : throw new InputException($"\"{text}\" is no number of stations. Give one from 2 to {Limits.Stations}.");

    private static async Task<string> MeasureAsync(string policy, int stations)
    {
        var vans = Math.Max(1, 3 * stations / 220);
        using var city = await ScratchCity.GenerateAsync(stations, vans, days: 1);
        var (readySeconds, servePeak) = await ServeAsync(policy, city);
        using var day = new ChildCommand(
            "evaluate",
            "--city",
            city.Folder,
            "--policy",
            policy,
            "--scenarios",
            "1",
            "--json"
        );
        var decision = JsonNode.Parse(await day.FinishAsync())!["results"]![0]!["decisionMs"]!;
        return $"| {stations:N0} | {vans} | {readySeconds:0.0} | {servePeak:N0} | {(double)decision["p50"]!:0.00} "
            + $"| {(double)decision["p99"]!:0.00} | {day.Seconds:0.0} | {day.PeakMiB:N0} |";
    }

    private static async Task<(double Seconds, double PeakMiB)> ServeAsync(string policy, ScratchCity city)
    {
        using var service = await ChildService.StartAsync(city.Folder, city.Data, "--policy", policy);
        service.Process.SampleMemory();
        return (service.ReadySeconds, service.Process.PeakMiB);
    }
}
