using System.Diagnostics;
using System.IO.Compression;
using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Replays of real trips, scored again by a program that shares no code with ours.</summary>
public sealed class RealCityTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("san-francisco", 115.99, 64.60, 145.21, 106.14)]
    [InlineData("pittsburgh", 84.61, 45.47, 114.93, 37.86)]
    [InlineData("toronto", 960.27, 932.50, 381.43, 776.86)]
    public async Task Without_vans_the_figures_are_the_known_ones(
        string city,
        double empty,
        double full,
        double rentals,
        double returns
    )
    {
        var result = await Evaluate(city, "none", Replay(city));

        Assert.Equal(
            [empty, full, rentals, returns],
            new[] { "hoursEmpty", "hoursFull", "lostRentals", "lostReturns" }.Select(key =>
                Math.Round(Mean(result, key), 2)
            )
        );
    }

    // The reference is the lost requests a day of an independent implementation of the policy.
    [Theory]
    [InlineData("san-francisco", "greedy", 117.6)]
    [InlineData("pittsburgh", "greedy", 33.4)]
    [InlineData("toronto", "greedy", 145.0)]
    [InlineData("san-francisco", "shortage", 111.7)]
    [InlineData("pittsburgh", "shortage", 34.9)]
    [InlineData("toronto", "shortage", 218.4)]
    public async Task The_audit_accepts_the_vans_and_agrees_with_the_figures(
        string city,
        string policy,
        double reference
    ) => Assert.InRange(Mean(await Audited(city, policy), "lost"), 0, reference * 1.1);

    // A guard against regression, not the benchmark: chance alone moves the mean over the cities by up to a tenth.
    // The references are those of a prototype of the policy.
    [Fact]
    public async Task Lookahead_stays_within_chance_of_its_prototype_or_better()
    {
        (string City, double[] Reference)[] cities =
        [
            ("san-francisco", [26.4, 50.3, 114]),
            ("pittsburgh", [13.2, 14.5, 169]),
            ("toronto", [55.6, 26.1, 593]),
        ];
        string[] keys = ["hours", "lost", "km"];
        double[] products = [1, 1, 1];
        foreach (var (city, reference) in cities)
        {
            var ours = await Audited(city, "lookahead");
            products = [.. keys.Select((key, i) => products[i] * Mean(ours, key) / reference[i])];
        }

        Assert.All(products, product => Assert.InRange(Math.Cbrt(product), 0, 1.15));
    }

    // The real crews had 688 hours on 49.7 stops a day. The limits leave room for chance.
    [Fact]
    public async Task In_Boston_lookahead_about_halves_the_real_crews_hours_with_no_more_stops()
    {
        var ours = await Audited("boston", "lookahead");

        Assert.InRange(Mean(ours, "hours"), 0, 0.55 * 688);
        Assert.InRange(Mean(ours, "stops"), 0, 49.7);
        Assert.InRange(Mean(ours, "lost"), 0, 400);
    }

    [Theory]
    [InlineData("shortage")]
    [InlineData("lookahead")]
    public async Task Cutting_the_trips_file_short_changes_no_van_event_before_the_cut(string policy)
    {
        using var file = new StreamReader(
            new GZipStream(File.OpenRead(Replay("pittsburgh")), CompressionMode.Decompress)
        );
        var kept = (await file.ReadToEndAsync(TestContext.Current.CancellationToken)).Split('\n')[..6000];
        File.WriteAllLines(shell.Scratch("cut.csv"), kept);
        var cut = kept[^1][..19].Replace(' ', 'T');

        var whole = await VanEventsBeforeCut(Replay("pittsburgh"));
        Assert.True(whole.Count > 500);
        Assert.Equal(whole, await VanEventsBeforeCut(shell.Scratch("cut.csv")));

        async Task<List<string>> VanEventsBeforeCut(string trips)
        {
            await Evaluate("pittsburgh", policy, trips);
            return
            [
                .. File.ReadLines(shell.Scratch("events"))
                    .Select(line => JsonNode.Parse(line)!)
                    .Where(line =>
                        line["payload"]!["type"] is not null
                        && string.CompareOrdinal((string?)line["payload"]!["at"], cut) < 0
                    )
                    .Select(line => line.ToJsonString().Replace((string)line["payload"]!["id"]!, "")),
            ];
        }
    }

    private static string Replay(string city) => Shell.Shared($"data/cities/{city}/replay.csv.gz");

    private static double Mean(JsonNode result, string key) => (double)result[key]!["mean"]!;

    private async Task<JsonNode> Evaluate(string city, string policy, string trips) =>
        (
            await Shell.JsonAsync(
                "evaluate",
                "--city",
                Shell.Shared($"data/cities/{city}"),
                "--policy",
                policy,
                "--trips",
                trips,
                "--events",
                shell.Scratch("events")
            )
        )["results"]![0]!;

    private async Task<JsonNode> Audited(string city, string policy)
    {
        var ours = await Evaluate(city, policy, Replay(city));
        string[] args =
        [
            Shell.Shared("checks/audit.py"),
            Shell.Shared($"data/cities/{city}"),
            Replay(city),
            shell.Scratch("events"),
        ];
        using var audit = Process.Start(
            new ProcessStartInfo("python3", args) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        var figures = await audit.StandardOutput.ReadToEndAsync();
        var breach = await audit.StandardError.ReadToEndAsync();

        Assert.Equal("", breach);
        Assert.All(JsonNode.Parse(figures)!.AsObject(), figure =>
            Assert.Equal((double)figure.Value!, Mean(ours, figure.Key), 2e-4)
        );
        return ours;
    }
}
