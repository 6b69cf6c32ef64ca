using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Operators' real counts, against what their trips give and what the operator achieved.</summary>
public sealed class RealCountsTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task In_Boston_counts_alone_dispatch_as_well_as_trips_and_tell_what_happened()
    {
        var boston = Shell.Shared("data/cities/boston");
        var city = Directory.CreateDirectory(shell.Scratch("boston")).FullName;
        foreach (var name in new[] { "city.json", "stations.csv" })
            File.Copy(Path.Combine(boston, name), Path.Combine(city, name));
        await Shell.JsonAsync("fit", "--city", city, "--stock-history", Path.Combine(boston, "counts-history.csv.gz"));

        var onTrips = await ReplayAsync(boston);
        var onCounts = await ReplayAsync(city);
        var counts = Path.Combine(boston, "counts-replay.csv.gz");
        var backtest = await Shell.JsonAsync("study", "backtest", "--city", city, "--stock-history", counts);

        Assert.InRange(HoursAndLost(onCounts) / HoursAndLost(onTrips), 0, 1.05);
        var known = JsonNode.Parse(File.ReadAllText(Path.Combine(boston, "operator.json")))!;
        Assert.All(["hoursEmpty", "hoursFull"], key =>
            Assert.InRange(Mean(backtest["recorded"]!, key) / (double)known[key]!, 0.98, 1.02)
        );
        Assert.InRange(Mean(backtest["cells"]![1]!, "hours") / Mean(onTrips, "hours"), 0.8, 1.2);

        async Task<JsonNode> ReplayAsync(string folder)
        {
            var trips = Path.Combine(boston, "replay.csv.gz");
            var replay = await Shell.JsonAsync("evaluate", "--city", folder, "--policy", "lookahead", "--trips", trips);
            return replay["results"]![0]!;
        }
    }

    private static double Mean(JsonNode figures, string key) => (double)figures[key]!["mean"]!;

    private static double HoursAndLost(JsonNode result) => Mean(result, "hours") + Mean(result, "lost");
}
