using System.Text.Json.Nodes;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary><c>--street</c> and <c>--learnt</c>, on a small generated city.</summary>
public sealed class StreetCommandTests : IAsyncLifetime
{
    private readonly Shell shell = new();

    private string City => shell.Scratch("city");

    private string Data => shell.Scratch("data");

    private string[] OneDay => ["--city", City, "--scenarios", "1"];

    private string[] Evaluate => ["evaluate", "--policy", "lookahead", .. OneDay];

    public async ValueTask InitializeAsync() => await TextAsync("generate", City, "--stations", "12", "--vans", "2");

    public ValueTask DisposeAsync()
    {
        shell.Dispose();
        return ValueTask.CompletedTask;
    }

    [Theory]
    [InlineData("evaluate")]
    [InlineData("study van-capacity --sizes 10")]
    public async Task Text_JSON_and_the_report_say_which_world_it_was(string command)
    {
        string[] plain = [.. command.Split(' '), "--policy", "greedy", .. OneDay];
        var report = shell.Scratch("report.html");

        Assert.Contains("in the plain world", await TextAsync(plain));
        Assert.False((bool)(await Shell.JsonAsync(plain))["street"]!);
        Assert.Contains("on the street. Counts are polled every 60 s", await TextAsync([.. plain, "--street"]));
        var json = await Shell.JsonAsync([.. plain, "--street", "--report", report]);
        Assert.True((bool)json["street"]!);
        Assert.Equal(120, (int)json["streetSettings"]!["lagSeconds"]!);
        Assert.Contains("is simulated on the street", File.ReadAllText(report));
        Assert.Contains("Stops a shift", File.ReadAllText(report));
    }

    [Fact]
    public async Task A_citys_own_street_is_used_and_can_be_compared_with_the_plain_world()
    {
        var copy = CopyOfCity(settings =>
            settings["world"] = JsonNode.Parse("""{ "street": { "drivingFactor": 3 } }""")
        );

        var own = await Shell.JsonAsync(
            "evaluate",
            "--policy",
            "greedy",
            "--scenarios",
            "1",
            "--city",
            copy,
            "--street"
        );
        var both = await Shell.JsonAsync([.. Evaluate, "--city", copy]);

        Assert.Equal(3, (double)own["streetSettings"]!["drivingFactor"]!);
        Assert.Equal(0, (int)own["streetSettings"]!["pollSeconds"]!);
        Assert.Equal([false, true], both["results"]!.AsArray().Select(result => (bool)result!["street"]!));
    }

    [Fact]
    public async Task A_share_of_no_stops_is_shown_as_missing_and_not_as_zero()
    {
        string[] args = ["evaluate", "--city", City, "--scenarios", "2", "--policy", "none,greedy"];

        var results = (await Shell.JsonAsync(args))["results"]!;

        Assert.Null(results[0]!["uselessPercent"]!["mean"]);
        Assert.NotNull(results[1]!["uselessPercent"]!["mean"]);
        Assert.Null(results[1]!["difference"]!["uselessPercent"]!["mean"]);
        Assert.Matches(@"Stops that move nothing, % +– +\d", await TextAsync(args));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--speed 100000")]
    public async Task A_replay_on_the_street_gives_the_figures_of_evaluate(string speed)
    {
        var expected = await Shell.JsonAsync([.. Evaluate, "--street"]);
        await using var service = await ServeAsync();

        var replayed = await ReplayAsync(
            service,
            ["--street", .. speed.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );

        Assert.True((double)expected["results"]![0]!["bikesMoved"]!["mean"]! > 0);
        Assert.Equal(Figures(expected), Figures(replayed));
        Assert.NotEqual(Figures(expected), Figures(await Shell.JsonAsync(Evaluate)));
    }

    [Fact]
    public async Task What_a_service_has_learnt_is_the_same_while_it_runs_and_after_it_stops()
    {
        await using var service = await ServeAsync();
        await ReplayAsync(service, "--street");

        var running = await Shell.JsonAsync([.. Evaluate, "--learnt", Data]);
        await service.StopAsync();
        var journal = File.ReadAllBytes(Path.Combine(Data, "journal.db"));
        var stopped = await Shell.JsonAsync([.. Evaluate, "--learnt", Data]);

        Assert.Equal(Figures(running), Figures(stopped));
        Assert.Equal(journal, File.ReadAllBytes(Path.Combine(Data, "journal.db")));
        var learnt = running["learnt"]!;
        Assert.InRange((int)learnt["secondsPerBike"]!, 36, 45);
        var study = await TextAsync(["study", "van-capacity", "--sizes", "10", .. OneDay, "--learnt", Data]);
        Assert.Contains($"that the service learnt from {learnt["stopsTimed"]} stops", study);
        Assert.Contains($"park in {learnt["parkingSeconds"]} s and move a bike in {learnt["secondsPerBike"]} s", study);
    }

    [Fact]
    public async Task On_the_street_the_learnt_times_and_lag_replace_the_made_up_ones()
    {
        var street = JsonNode.Parse("""{ "street": { "pollSeconds": 60, "lagSeconds": 300, "undated": true } }""");
        var lagging = CopyOfCity(settings => settings["world"] = street);
        await using var service = await ServeAsync();
        await Shell.JsonAsync("replay", "--broker", service.Broker, "--city", lagging, "--scenarios", "1");

        var json = await Shell.JsonAsync([.. Evaluate, "--street", "--learnt", Data]);

        var settings = json["streetSettings"]!;
        Assert.All(["drivingFactor", "parkingFactor", "handlingFactor"], key =>
            Assert.Equal(1, (double)settings[key]!)
        );
        Assert.InRange((int)json["learnt"]!["feedLagSeconds"]!, 180, 360);
        Assert.Equal((int)json["learnt"]!["feedLagSeconds"]!, (int)settings["lagSeconds"]!);
        Assert.True((bool)settings["undated"]!);
        Assert.Null((await Shell.JsonAsync([.. Evaluate, "--learnt", Data]))["learnt"]!["feedLagSeconds"]);
    }

    [Fact]
    public async Task The_learnt_pace_is_measured_against_the_city_that_is_simulated()
    {
        await using var service = await ServeAsync();
        await ReplayAsync(service);
        var twiceAsFast = CopyOfCity(settings =>
            settings["travel"]!["speedKmh"] = 2 * (double)settings["travel"]!["speedKmh"]!
        );

        var same = await Shell.JsonAsync([.. Evaluate, "--learnt", Data]);
        var faster = await Shell.JsonAsync(
            "evaluate",
            "--policy",
            "none",
            "--scenarios",
            "1",
            "--city",
            twiceAsFast,
            "--learnt",
            Data
        );

        Assert.Equal(1, (double)same["learnt"]!["drivingFactor"]!);
        Assert.InRange((double)faster["learnt"]!["drivingFactor"]!, low: 1.1, high: 2.1);
    }

    [Fact]
    public async Task A_folder_with_no_journal_or_with_nothing_learnt_is_refused()
    {
        await using var service = await ServeAsync();

        var wrongFolder = await Shell.RunAsync([.. Evaluate, "--learnt", City]);
        var nothingYet = await Shell.RunAsync(["study", "bikes", .. OneDay, "--learnt", Data]);

        Assert.Equal(2, wrongFolder.Status);
        Assert.Contains($"--learnt: {City} has no journal.db", wrongFolder.Error);
        Assert.Equal(2, nothingYet.Status);
        Assert.Contains("has learnt no times", nothingYet.Error);
    }

    private static async Task<string> TextAsync(params string[] args)
    {
        var ran = await Shell.RunAsync(args);
        Assert.True(ran.Status == 0, ran.Error);
        return ran.Output;
    }

    private static string Figures(JsonNode output)
    {
        output["results"]![0]!.AsObject().Remove("decisionMs");
        return output.ToString();
    }

    private Task<RunningCommand> ServeAsync() =>
        RunningCommand.StartAsync("serve", "--city", City, "--data", Data, "--mqtt-port", "0", "--clock", "events");

    private Task<JsonNode> ReplayAsync(RunningCommand service, params string[] options) =>
        Shell.JsonAsync(["replay", "--broker", service.Broker, .. OneDay, .. options]);

    private string CopyOfCity(Action<JsonNode> edit)
    {
        var copy = Directory.CreateDirectory(shell.Scratch("copy")).FullName;
        foreach (var file in Directory.GetFiles(City))
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        var settings = JsonNode.Parse(File.ReadAllText(Path.Combine(City, "city.json")))!;
        edit(settings);
        File.WriteAllText(Path.Combine(copy, "city.json"), settings.ToJsonString());
        return copy;
    }
}
