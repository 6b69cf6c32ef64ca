using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Studies on the recorded days of a synthetic town, whose history runs from Monday 5 May 2025.</summary>
public sealed class RecordedStudyTests : IDisposable
{
    private readonly Shell shell = new();

    private string City => shell.Scratch("city");

    private string Trips => Path.Combine(City, "history.csv.gz");

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("shifts --max-vans 1", "14 recorded days (12 to 25 May 2025)")]
    [InlineData("van-capacity --sizes 7", "14 recorded days (12 to 25 May 2025)")]
    [InlineData("stands", "14 recorded days (12 to 25 May 2025)")]
    [InlineData("bikes --warm-up-days 4", "10 recorded days (16 to 25 May 2025)")]
    [InlineData("tuning --max-vans 1", "14 recorded days (12 to 25 May 2025)")]
    [InlineData("roster", "The figures come from 7 recorded days (19 to 25 May 2025), which it did not see")]
    [InlineData("fleet --max-shifts 1", "The search chose on 7 recorded days (12 to 18 May 2025)")]
    public async Task Each_study_runs_on_recorded_trips_with_demand_from_before_them(string study, string days)
    {
        await GenerateAsync();

        var found = await StudyAsync(study, "--trips", Trips, "--from", "2025-05-12");

        Assert.Contains(days, Assumptions(found));
        Assert.Contains("history.csv of 5 to 11 May 2025", Assumptions(found));
        Assert.True((double)found["baseline"]!["hours"]!["ci95"]! > 0);
        Assert.Null(found["history"]);
    }

    [Fact]
    public async Task The_baseline_on_recorded_trips_is_what_evaluate_gives_for_them()
    {
        await GenerateAsync();
        var later = shell.Scratch("later.csv");
        var rows = HistoryRows();
        File.WriteAllLines(
            later,
            [rows[0], .. rows.Skip(1).Where(row => string.CompareOrdinal(row, "2025-05-19") > 0)]
        );

        var study = await StudyAsync("van-capacity --sizes 7", "--trips", Trips, "--from", "2025-05-19");
        var evaluated = await Shell.JsonAsync("evaluate", "--city", City, "--policy", "greedy", "--trips", later);

        Assert.Equal(evaluated["results"]![0]!["hours"]!.ToJsonString(), study["baseline"]!["hours"]!.ToJsonString());
    }

    [Fact]
    public async Task On_counts_with_a_gap_a_study_takes_the_longest_run_from_its_real_stock()
    {
        var town = new Town().Definition;
        Directory.CreateDirectory(City);
        File.WriteAllText(Path.Combine(City, "city.json"), CityWriter.Settings(town with { Vans = [] }));
        File.WriteAllText(Path.Combine(City, "stations.csv"), CityWriter.Stations(town));
        var counts = new StringBuilder("time,station_id,bikes,free\n");
        foreach (var day in (int[])[5, 6, 7, 9, 10, 11, 12])
        {
            for (var minute = 0; minute < 24 * 60; minute += 10)
            {
                // One rider goes from B to A and back, so A is empty but for 08:00 to 14:00.
                var time = $"2025-05-{day:00} {minute / 60:00}:{minute % 60:00}:00";
                var atA = minute is >= 8 * 60 and < 14 * 60 ? 1 : 0;
                var atB = minute is >= 7 * 60 + 40 and < 14 * 60 + 20 ? 4 : 5;
                counts.Append($"{time},A,{atA},{10 - atA}\n{time},B,{atB},{10 - atB}\n");
                counts.Append($"{time},C,5,5\n{time},D,5,5\n");
            }
        }
        var file = shell.Scratch("counts.csv");
        File.WriteAllText(file, counts.ToString());

        var study = await StudyAsync("stands", "--stock-history", file, "--from", "2025-05-07");

        Assert.Contains("4 recorded days (9 to 12 May 2025)", Assumptions(study));
        Assert.Contains("leaves out 1 other day", Assumptions(study));
        Assert.Equal(18, (double)study["baseline"]!["hoursEmpty"]!["mean"]!, 0.2);
    }

    [Theory]
    [InlineData("stands --scenarios 3", "--scenarios is for sampled ones")]
    [InlineData("stands --weather rainy", "--weather is for sampled ones")]
    [InlineData("stands --from 2025-05-24 --warm-up-days 2", "leaves none of the recorded days (24 to 25 May 2025)")]
    [InlineData("stands --from 2025-05-05", "No demand is known from before 2025-05-05")]
    [InlineData("roster --from 2025-05-22", "Give two weeks or more")]
    [InlineData("fleet --from 2025-05-14 --to 2025-05-14", "Give two weeks or more")]
    public async Task A_study_that_cannot_run_on_those_days_says_why(string study, string message)
    {
        await GenerateAsync();

        var ran = await Shell.RunAsync(["study", .. study.Split(' '), "--city", City, "--trips", Trips]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Fact]
    public async Task A_sampled_study_sets_its_baseline_beside_a_replay_of_the_history_in_every_form()
    {
        await GenerateAsync();
        var page = shell.Scratch("page.html");
        string[] arguments = ["study", "stands", "--city", City, "--policy", "greedy", "--scenarios", "3"];

        var study = await Shell.JsonAsync(arguments);
        var printed = await Shell.RunAsync([.. arguments, "--report", page]);
        var evaluated = await Shell.JsonAsync("evaluate", "--city", City, "--policy", "greedy", "--trips", Trips);

        var history = study["history"]!;
        Assert.Equal(study["baseline"]!["hours"]!.ToJsonString(), history["sampled"]!["hours"]!.ToJsonString());
        Assert.Equal(evaluated["results"]![0]!["hours"]!.ToJsonString(), history["replayed"]!["hours"]!.ToJsonString());
        Assert.Equal(15, (int)history["comparable"]!["days"]!);
        Assert.Contains("on its 15 working days", (string)history["note"]!);
        Assert.Contains((string)history["note"]!, printed.Output);
        Assert.Contains((string)history["note"]!, WebUtility.HtmlDecode(File.ReadAllText(page)));
    }

    [Fact]
    public async Task The_page_of_evaluate_on_sampled_days_has_the_replay_too()
    {
        await GenerateAsync();
        var page = shell.Scratch("page.html");

        await Shell.JsonAsync("evaluate", "--city", City, "--policy", "none", "--day", "sunday", "--report", page);

        Assert.Contains("Replayed: 3 Sundays", File.ReadAllText(page));
    }

    [Fact]
    public async Task Of_a_long_history_only_the_weeks_around_the_sampled_month_are_replayed()
    {
        await GenerateAsync(days: 120);

        var history = (await StudyAsync("van-capacity --sizes 7", "--scenarios", "2", "--month", "7"))["history"]!;

        Assert.Equal(("2025-06-06", "2025-07-31"), ((string)history["from"]!, (string)history["to"]!));
    }

    [Theory]
    [InlineData(null, "folder has no history.csv")]
    [InlineData("not,trips\n1,2\n", "history.csv")]
    public async Task With_no_history_to_replay_a_sampled_study_says_so(string? historyFile, string reason)
    {
        await GenerateAsync();
        await Shell.JsonAsync("fit", "--city", City, "--trips", Trips);
        File.Delete(Trips);
        if (historyFile is not null)
            File.WriteAllText(Path.Combine(City, "history.csv"), historyFile);

        var history = (await StudyAsync("stands", "--scenarios", "2"))["history"]!;

        Assert.Contains("no history to replay", (string)history["note"]!);
        Assert.Contains(reason, (string)history["note"]!);
        Assert.Null(history["replayed"]);
    }

    [Fact]
    public async Task A_stored_demand_keeps_its_variation_and_one_without_is_told_to_fit_again()
    {
        await GenerateAsync();
        await Shell.JsonAsync("fit", "--city", City, "--trips", Trips);
        string[] likeHistory = ["evaluate", "--city", City, "--policy", "none", "--demand", "like-history"];
        Assert.Equal(0, (await Shell.RunAsync(likeHistory)).Status);
        var path = Path.Combine(City, "demand.json");
        var demand = JsonNode.Parse(File.ReadAllText(path))!.AsObject();

        demand["variation"]!["balancing"] = -1;
        File.WriteAllText(path, demand.ToJsonString());
        Assert.Contains("a balancing from 0 to 1", (await Shell.RunAsync(likeHistory)).Error);

        demand.Remove("variation");
        File.WriteAllText(path, demand.ToJsonString());
        Assert.Contains("Run `bikedispatch fit` again", (await Shell.RunAsync(likeHistory)).Error);
    }

    private static string Assumptions(JsonNode study) =>
        string.Join(" ", study["assumptions"]!.AsArray().Select(sentence => (string)sentence!));

    private Task<Shell.Ran> GenerateAsync(int days = 21) =>
        Shell.RunAsync("generate", City, "--stations", "10", "--days", $"{days}");

    private Task<JsonNode> StudyAsync(string study, params string[] more) =>
        Shell.JsonAsync(["study", .. study.Split(' '), "--city", City, "--policy", "greedy", .. more]);

    private string[] HistoryRows()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(Trips), CompressionMode.Decompress));
        return reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
