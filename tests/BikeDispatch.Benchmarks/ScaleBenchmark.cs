using System.Text.Json.Nodes;
using BikeDispatch.Policies;

namespace BikeDispatch.Benchmarks;

/// <summary>How start-up, decisions and memory grow with a synthetic city that has 3 vans for every 220 stations.</summary>
internal static class ScaleBenchmark
{
    public static async Task<int> RunAsync(string policyName, string[] sizes)
    {
        var policy = PolicyCatalog.Find(policyName).Name;
        int[] cities = sizes.Length == 0 ? [220, 2_200, 22_000] : [.. sizes.Select(ParseSize)];
        Console.WriteLine(
            "| stations | vans | `serve` ready, s | `serve` peak, MiB | decision p50, ms | p99, ms | one day, s | day's peak, MiB |");
        Console.WriteLine("| ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |");
        foreach (var stations in cities)
        {
            var scratch = Directory.CreateTempSubdirectory("bikedispatch-scale-");
            try
            {
                Console.WriteLine(await MeasureAsync(policy, stations, scratch.FullName));
            }
            finally
            {
                scratch.Delete(recursive: true);
            }
        }
        return 0;
    }

    private static int ParseSize(string text) => int.TryParse(text, out var stations) && stations is >= 2 and <= Host.Files.Limits.Stations
        ? stations
        : throw new InputException($"scale: \"{text}\" is no number of stations. Give one from 2 to {Host.Files.Limits.Stations}.");

    private static async Task<string> MeasureAsync(string policy, int stations, string scratch)
    {
        var (city, vans) = (Path.Combine(scratch, "city"), Math.Max(1, 3 * stations / 220));
        using (var generate = new ChildCommand("generate", city, "--stations", $"{stations}", "--vans", $"{vans}", "--days", "1"))
            await generate.FinishAsync();

        var (readySeconds, servePeak) = await ServeAsync(policy, city, Path.Combine(scratch, "data"));
        using var day = new ChildCommand("evaluate", "--city", city, "--policy", policy, "--scenarios", "1", "--json");
        var decision = JsonNode.Parse(await day.FinishAsync())!["results"]![0]!["decisionMs"]!;
        return $"| {stations:N0} | {vans} | {readySeconds:0.0} | {servePeak:N0} | {(double)decision["p50"]!:0.00} "
            + $"| {(double)decision["p99"]!:0.00} | {day.Seconds:0.0} | {day.PeakMiB:N0} |";
    }

    private static async Task<(double Seconds, double PeakMiB)> ServeAsync(string policy, string city, string data)
    {
        using var serve = new ChildCommand("serve", "--city", city, "--policy", policy, "--data", data, "--port", "0", "--mqtt-port", "0");
        while (await serve.Output.ReadLineAsync() is { } line)
        {
            if (line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is not ["Map", var address])
                continue;
            await WaitForHealthAsync(new Uri(new Uri(address), "healthz"));
            serve.SampleMemory();
            return (serve.Seconds, serve.PeakMiB);
        }
        throw new InvalidOperationException("serve ended before it was ready.");
    }

    /// <summary>The service prints its address a moment before it has joined its broker.</summary>
    private static async Task WaitForHealthAsync(Uri address)
    {
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (true)
        {
            using var health = await http.GetAsync(address, patience.Token);
            if (health.IsSuccessStatusCode)
                return;
            await Task.Delay(TimeSpan.FromMilliseconds(10), patience.Token);
        }
    }
}
