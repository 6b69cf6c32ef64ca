using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Running;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// The time and memory of one decision under each policy. Public, because BenchmarkDotNet derives from it.
/// </summary>
[MemoryDiagnoser]
public class MicroBenchmark
{
    private RepeatableDecision decision = null!;

    public static IEnumerable<string> Policies => PolicyCatalog.All.Select(policy => policy.Name);

    [ParamsSource(nameof(Policies))]
    public string Policy { get; set; } = "";

    public static int Run(string[] args)
    {
        var summary = BenchmarkRunner.Run<MicroBenchmark>(args: ["--inProcess", .. args]);
        return summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success) ? 1 : 0;
    }

    [GlobalSetup]
    public void Prepare() => decision = new RepeatableDecision(PolicyCatalog.Find(Policy));

    [Benchmark]
    public int Decide() => decision.Decide();
}
