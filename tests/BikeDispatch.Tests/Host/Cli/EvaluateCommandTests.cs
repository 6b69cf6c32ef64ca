using System.IO.Compression;
using System.Text.Json.Nodes;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class EvaluateCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task The_table_says_that_the_bundled_city_is_made_up()
    {
        var ran = await Shell.RunAsync("evaluate", "--scenarios", "2", "--policy", "none,greedy");

        Assert.Equal((0, ""), (ran.Status, ran.Error));
        Assert.StartsWith("Synthetic Brescia (made-up data): mean of 2 days", ran.Output);
        Assert.Matches(@"Per day +none +greedy", ran.Output);
    }

    [Fact]
    public async Task A_seed_decides_the_figures()
    {
        Assert.Equal(await Lost("7"), await Lost("7"));
        Assert.NotEqual(await Lost("7"), await Lost("8"));

        static async Task<string> Lost(string seed)
        {
            var json = await Shell.JsonAsync("evaluate", "--scenarios", "3", "--seed", seed, "--policy", "greedy");
            return json["results"]![0]!["lost"]!.ToJsonString();
        }
    }

    [Fact]
    public async Task Events_open_each_scenario_with_a_reset_and_never_repeat_an_id()
    {
        await Shell.JsonAsync(
            "evaluate",
            "--scenarios",
            "2",
            "--policy",
            "greedy",
            "--events",
            shell.Scratch("events")
        );
        var lines = File.ReadLines(shell.Scratch("events")).Select(line => JsonNode.Parse(line)!).ToList();

        Assert.Equal("bikedispatch/v1/reset", (string?)lines[0]["topic"]);
        Assert.Equal(2, lines.Count(line => (string?)line["topic"] == "bikedispatch/v1/reset"));
        Assert.Distinct(lines.Select(line => (string?)line["payload"]!["id"]));
    }

    [Theory]
    [InlineData("--policy best", "no policy \"best\"")]
    [InlineData("--scenarios 0", "--scenarios: \"0\" is not a whole number from 1")]
    [InlineData("--scenarios 2 --trips x.csv", "Give only one")]
    [InlineData("--policy none,greedy --events x", "one policy")]
    [InlineData("--policy none --events no/such/folder/x", "--events: cannot write")]
    [InlineData("--city nowhere", "no city folder nowhere")]
    public async Task Bad_usage_gets_one_line_and_status_2(string args, string message)
    {
        var ran = await Shell.RunAsync(["evaluate", .. args.Split(' ')]);

        Assert.Equal((2, ""), (ran.Status, ran.Output));
        Assert.Contains(message, Assert.Single(ran.Error.Trim().Split('\n')));
    }

    [Fact]
    public async Task The_generator_makes_the_bundled_city_which_has_the_papers_shape()
    {
        Assert.Equal(0, (await Shell.RunAsync("generate", shell.Scratch("city"))).Status);

        foreach (var file in Directory.GetFiles(Path.Combine(Shell.Repository, "config", "city")))
            Assert.Equal(Text(file), Text(Path.Combine(shell.Scratch("city"), Path.GetFileName(file))));
        var stations = CityFolder.Open(null, TestLog.Failing).City.Stations;
        Assert.Equal(85, stations.Count);
        Assert.Equal(827, stations.Sum(station => station.Capacity));
        Assert.Equal(360, stations.Sum(station => station.Bikes));
        var countBySize = stations.CountBy(station => station.Capacity).ToDictionary();
        Assert.Equal([7, 37, 1], [countBySize[6], countBySize[10], countBySize[30]]);
        Assert.Equal(2, (await Shell.RunAsync("generate", shell.Scratch("city"))).Status);

        static string Text(string path)
        {
            using var reader = new StreamReader(
                path.EndsWith(".gz", StringComparison.Ordinal)
                    ? new GZipStream(File.OpenRead(path), CompressionMode.Decompress)
                    : File.OpenRead(path)
            );
            return reader.ReadToEnd();
        }
    }
}
