using System.Text.Json.Nodes;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Benchmarks;

/// <summary>How start-up, decisions and memory grow with the size of a synthetic city.</summary>
internal static class ScaleBenchmark
{
    private static readonly int[] DefaultSizes = [220, 2_200, 22_000];

    private static readonly string[] Titles =
    [
        "stations",
        "vans",
        "`serve` ready, s",
        "`serve` peak, MiB",
        "decision p50, ms",
        "p99, ms",
        "one day, s",
        "day's peak, MiB",
    ];

    public static async Task<int> RunAsync(string policyName, string[] sizeTexts)
    {
        var policy = PolicyCatalog.Find(policyName).Name;
        var sizes = sizeTexts.Length == 0 ? DefaultSizes : Array.ConvertAll(sizeTexts, GeneratedCity.ParseStations);
        MarkdownTable.PrintHeader(Titles, alignRight: true);
        foreach (var stations in sizes)
            await MeasureAsync(policy, stations);
        return 0;
    }

    private static async Task MeasureAsync(string policy, int stations)
    {
        var vans = GeneratedCity.UsualVans(stations);
        using var city = await GeneratedCity.GenerateAsync(stations, vans, days: 1);
        var (readySeconds, servePeakMiB) = await MeasureServeAsync(policy, city);
        using var evaluate = new ChildCommand(
            "evaluate",
            "--city",
            city.Folder,
            $"--policy={policy}",
            "--scenarios=1",
            "--json"
        );
        var report = JsonNode.Parse(await evaluate.FinishAsync())!;
        var decisionMs = report["results"]![0]!["decisionMs"]!;
        MarkdownTable.PrintRow(
            $"{stations:N0}",
            $"{vans}",
            $"{readySeconds:0.0}",
            $"{servePeakMiB:N0}",
            $"{(double)decisionMs["p50"]!:0.00}",
            $"{(double)decisionMs["p99"]!:0.00}",
            $"{evaluate.Seconds:0.0}",
            $"{evaluate.PeakMiB:N0}"
        );
    }

    private static async Task<(double ReadySeconds, double PeakMiB)> MeasureServeAsync(
        string policy,
        GeneratedCity city
    )
    {
        using var service = await ChildService.StartAsync(city.Folder, city.DataFolder, "--policy", policy);
        service.Process.SampleMemory();
        return (service.ReadySeconds, service.Process.PeakMiB);
    }
}
