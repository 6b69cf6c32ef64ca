using System.Text.Json.Nodes;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Adapters.Programs;

public class ProgramRunTests
{
    private static readonly string ExampleSource = File.ReadAllText(ScratchProgram.Example);

    [Fact]
    public async Task The_example_beats_no_vans_and_keeps_the_rules()
    {
        var option = $"mine=python3 \"{ScratchProgram.Example}\"";

        var json = await Shell.JsonAsync("evaluate", "--policy", "none", "--program", option, "--scenarios", "3");

        Assert.Equal("mine", (string?)json["results"]![1]!["policy"]);
        Assert.True((double)json["results"]![1]!["difference"]!["lost"]!["mean"]! < 0);
        Assert.True((int)json["programs"]![0]!["stopsAsked"]! > 0);
        Assert.Empty(json["programs"]![0]!["corrections"]!.AsArray());
    }

    [Fact]
    public async Task The_first_policy_of_the_manual_runs_with_the_warning_that_the_manual_says()
    {
        using var program = new ScratchProgram(new ManualPage("writing-a-policy.md").CodeUnder("A first policy"));

        var ran = await program.EvaluateAsync("--report", program.PathOf("report.html"));

        Assert.Equal(0, ran.Status);
        Assert.Matches(@"mine: of \d+ stops, .* dropped because the van would not be home .* The first: 20", ran.Error);
        Assert.Contains("The program mine asked for", ran.Output);
        Assert.Contains("The program mine asked for", File.ReadAllText(program.PathOf("report.html")));
    }

    [Fact]
    public async Task A_reusable_program_needs_one_process_a_thread_and_gives_the_same_figures()
    {
        using var onOneThread = new ScratchProgram(ExampleSource);
        using var onThree = new ScratchProgram(ExampleSource);
        using var notReusable = new ScratchProgram(ExampleSource.Replace("\"reusable\": True", "\"reusable\": False"));

        var expected = await StudyAsync(notReusable, threads: 2);

        Assert.Equal(expected, await StudyAsync(onOneThread, threads: 1));
        Assert.Equal(expected, await StudyAsync(onThree, threads: 3));
        Assert.Single(onOneThread.ProcessIds);
        Assert.InRange(onThree.ProcessIds.Count, 1, 3);
        Assert.True(notReusable.ProcessIds.Count >= 4);
    }

    [Fact]
    public async Task A_program_with_a_memory_gives_the_same_figures_on_any_threads()
    {
        // Its random numbers are seeded only once, so they would run on into a later scenario.
        var source = ExampleSource.Replace("\"reusable\": True", "").Replace("< 2 or", "< random.randint(1, 5) or");
        using var program = new ScratchProgram($"import random; random.seed(1)\n{source}");

        Assert.Equal(await StudyAsync(program, threads: 1), await StudyAsync(program, threads: 3));
    }

    [Fact]
    public async Task The_tuning_study_compares_a_program_with_the_best_setting()
    {
        using var program = new ScratchProgram(ExampleSource);

        var json = await Shell.JsonAsync(
            "study",
            "tuning",
            "--program",
            program.Option,
            "--scenarios=1",
            "--max-vans=1"
        );

        var cell = json["cells"]!.AsArray()[^1]!;
        Assert.Equal("mine", (string?)cell["policy"]);
        Assert.Equal("GSTA with Δ 1", (string?)cell["difference"]!["from"]);
        Assert.Contains($"Against {json["best"]!["label"]}, mine ", (string?)json["finding"]);
    }

    [Fact]
    public async Task A_program_that_wants_no_forecast_replays_trips_without_demand_and_is_logged()
    {
        using var city = new ScratchCity();
        var trips = city.Write("trips.csv", ScratchCity.TripHeader + "2025-05-14 08:00:00,2025-05-14 08:10:00,007,b\n");
        using var program = ScratchProgram.Deciding(
            "print('thinking', file=sys.stderr); say({'id': line['id'], 'routes': []})",
            greeting: "{'protocol': 1, 'forecast': False}"
        );
        var log = program.PathOf("log.txt");
        string[] command = ["evaluate", "--policy", "none", "--program", program.Option, "--program-log", log];

        await Shell.JsonAsync([.. command, "--city", city.Folder, "--trips", trips]);

        var entries = File.ReadLines(log)
            .Select(line => line.Split(' ', count: 4))
            .ToLookup(parts => parts[2], parts => parts[3]);
        var sent = entries["in"].Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(
            ["hello", "city", "start", "day", "decide"],
            sent.Select(line => (string?)line["type"]).Distinct()
        );
        Assert.Equal("Università", (string?)sent[1]["stations"]![0]!["name"]);
        Assert.Empty(sent[3]["forecast"]!.AsArray());
        Assert.Equal(entries["out"].Count() - 1, entries["err"].Count(line => line == "thinking"));
    }

    private static async Task<string> StudyAsync(ScratchProgram program, int threads)
    {
        string[] study = ["study", "van-capacity", "--sizes", "6,20", "--scenarios", "2"];
        var json = await Shell.JsonAsync([.. study, "--program", program.Option, "--threads", $"{threads}"]);
        await program.AssertAllEndedAsync();
        return json.ToString();
    }
}
