using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Core.Policies;

/// <summary>
/// Guards what the policies achieve, on synthetic cities, so that it needs no outside data. Each limit is a share of a
/// simpler policy's figure, and stands about a tenth above what was measured, because any change reshuffles the days.
/// </summary>
public sealed class PolicyQualityTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData(85, 3, 2, 0.51, 0.76, 0.68)]
    [InlineData(40, 1, 3, 0.75, 0.70, 0.67)]
    [InlineData(160, 2, 4, 0.85, 0.95, 0.88)]
    public async Task Each_policy_keeps_its_lead(
        int stations,
        int vans,
        int seed,
        double mostLostOfNone,
        double mostHoursOfGreedy,
        double mostLostOfGreedy
    )
    {
        var city = shell.Scratch("city");
        var generated = await Shell.RunAsync(
            "generate",
            city,
            "--stations",
            $"{stations}",
            "--vans",
            $"{vans}",
            "--seed",
            $"{seed}"
        );
        Assert.Equal(0, generated.Status);

        var report = await Shell.JsonAsync(
            "evaluate",
            "--city",
            city,
            "--scenarios",
            "20",
            "--policy",
            "none,greedy,shortage,lookahead"
        );

        Assert.InRange(Mean("greedy", "lost") / Mean("none", "lost"), 0, mostLostOfNone);
        Assert.InRange(Mean("shortage", "lost") / Mean("none", "lost"), 0, mostLostOfNone);
        Assert.InRange(Mean("lookahead", "hours") / Mean("greedy", "hours"), 0, mostHoursOfGreedy);
        Assert.InRange(Mean("lookahead", "lost") / Mean("greedy", "lost"), 0, mostLostOfGreedy);

        double Mean(string policy, string figure)
        {
            var result = report["results"]!.AsArray().Single(result => (string?)result!["policy"] == policy)!;
            return (double)result[figure]!["mean"]!;
        }
    }
}
