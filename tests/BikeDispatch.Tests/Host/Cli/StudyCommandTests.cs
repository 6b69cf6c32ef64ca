using System.Globalization;
using System.Text.Json.Nodes;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class StudyCommandTests : IDisposable
{
    private static readonly string[] Quick = ["--scenarios", "2", "--policy", "greedy"];

    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("shifts", 28, "morning")]
    [InlineData("shifts --shifts short --max-vans 2", 9, "afternoon")]
    [InlineData("shifts --morning 22:00-06:00 --max-vans 1", 3, "morning")]
    [InlineData("van-capacity --sizes 7,14", 2, "capacity")]
    [InlineData("stands --moves 5", 6, "vans")]
    [InlineData("bikes", 20, "vans")]
    [InlineData("tuning --max-vans 1", 9, "alertness")]
    public async Task Each_study_gives_its_cells(string study, int cells, string setting)
    {
        var found = (await Shell.JsonAsync(["study", .. study.Split(' '), .. Quick]))["cells"]!.AsArray();

        Assert.Equal(cells, found.Count);
        Assert.All(found, cell => Assert.True(cell![setting] is not null && (double)cell["hoursEmpty"]!["mean"]! > 0));
    }

    [Theory]
    [InlineData("evaluate")]
    [InlineData("study shifts --max-vans 1")]
    [InlineData("study van-capacity --sizes 7")]
    public async Task Stops_are_shown_in_every_form_of_a_comparison(string command)
    {
        string[] arguments = [.. command.Split(' '), .. Quick];
        var page = shell.Scratch("page.html");
        var table = shell.Scratch("table.csv");

        var ran = await Shell.RunAsync([.. arguments, "--report", page, "--csv", table]);
        var json = await Shell.JsonAsync(arguments);

        var stops = (double)(json["best"] ?? json["results"]![0])!["stops"]!["mean"]!;
        Assert.True(stops > 0);
        Assert.All([ran.Output, File.ReadAllText(page)], text =>
        {
            Assert.Contains("Stops", text);
            Assert.Contains(stops.ToString("0.0", CultureInfo.InvariantCulture), text);
        });
        Assert.Contains(",stops,stopsCi95,", File.ReadAllText(table));
    }

    [Fact]
    public async Task The_bundled_city_matches_the_two_cells_that_it_was_calibrated_to()
    {
        var none = (await Shell.JsonAsync("evaluate", "--policy", "none"))["results"]![0]!;
        var study = await Shell.JsonAsync("study", "van-capacity", "--sizes", "14", "--policy", "shortage");
        var vans = study["cells"]![0]!;

        Assert.Equal(192.45, (double)none["hoursEmpty"]!["mean"]!, 2.0);
        Assert.Equal(81.38, (double)none["hoursFull"]!["mean"]!, 2.0);
        Assert.Equal(176.03, (double)vans["hours"]!["mean"]!, 3.0);
    }

    [Fact]
    public async Task A_roster_can_be_pasted_into_a_copy_of_the_city_and_compared()
    {
        var original = Path.Combine(Shell.Repository, "config", "city");
        var copy = shell.Scratch("copy");
        var roster = await Shell.JsonAsync(["study", "roster", "--days", "2", .. Quick]);
        Paste(roster, original, copy);

        var results = (await Shell.JsonAsync(["evaluate", "--city", original, "--city", copy, .. Quick]))["results"]!;

        Assert.Equal(24, (double)roster["best"]!["vanHours"]!);
        Assert.Contains("\"sat\"", roster["best"]!["vans"]!.ToJsonString());
        Assert.Equal(
            (double)results[1]!["hours"]!["mean"]! - (double)results[0]!["hours"]!["mean"]!,
            (double)results[1]!["difference"]!["hours"]!["mean"]!,
            1e-3
        );
    }

    [Fact]
    public async Task The_cheapest_fleet_can_be_pasted_into_a_copy_of_the_city_and_gives_the_same_figures()
    {
        string[] days = ["--days", "1", "--warm-up-days", "1", "--demand", "trips", "--street", .. Quick];
        var copy = shell.Scratch("copy");
        var study = await Shell.JsonAsync([
            "study",
            "fleet",
            "--van-hour-cost",
            "0.5",
            "--max-shifts",
            "1",
            "--earliest",
            "13:00",
            .. days,
        ]);
        Paste(study, Path.Combine(Shell.Repository, "config", "city"), copy);

        var pasted = (await Shell.JsonAsync(["evaluate", "--city", copy, .. days]))["results"]![0]!;

        var best = study["best"]!;
        Assert.Equal(best["hours"]!.ToJsonString(), pasted["hours"]!.ToJsonString());
        Assert.Equal(
            (double)best["cost"]!["mean"]! + 0.5 * (double)best["vanHours"]!,
            (double)best["costWithVans"]!["mean"]!,
            1e-3
        );
        Assert.Equal("Today", (string)study["baseline"]!["label"]!);
    }

    [Fact]
    public async Task With_no_price_the_fleet_study_names_no_best_and_gives_break_even_prices()
    {
        var page = shell.Scratch("fleet.html");
        var table = shell.Scratch("fleet.csv");
        string[] small = ["--max-shifts", "1", "--earliest", "16:00", "--days", "1", "--warm-up-days", "0", .. Quick];

        var study = await Shell.JsonAsync(["study", "fleet", "--report", page, "--csv", table, .. small]);

        var cells = study["cells"]!.AsArray();
        Assert.Null(study["best"]);
        Assert.Equal([false, true, false, true], cells.Select(cell => cell!["breakEvenPrice"] is not null));
        Assert.All(cells, cell => Assert.NotEmpty(cell!["vans"]!.AsArray()));
        Assert.EndsWith(",breakEvenPrice,breakEvenPriceCi95", File.ReadLines(table).First());
        Assert.Contains("Stops against van-hours", File.ReadAllText(page));
        Assert.DoesNotContain("(cheapest)", File.ReadAllText(page));
    }

    [Theory]
    [InlineData("--van-hour-cost 7,5", "\"7,5\" is not a number from 0")]
    [InlineData("--shift-hours 8 --earliest 18:00", "does not fit between --earliest and --latest")]
    [InlineData("--warm-up-days 5 --days 1", "no such day follows the warm-up")]
    public async Task A_fleet_study_that_cannot_run_says_why(string options, string message)
    {
        var ran = await Shell.RunAsync(["study", "fleet", .. options.Split(' ')]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Fact]
    public async Task On_real_trips_the_roster_found_from_the_history_halves_the_hours()
    {
        var city = Shell.Shared("data/cities/san-francisco");
        var copy = shell.Scratch("copy");
        Paste(await Shell.JsonAsync("study", "roster", "--city", city), city, copy);

        var results = (
            await Shell.JsonAsync(
                "evaluate",
                "--city",
                city,
                "--city",
                copy,
                "--trips",
                Path.Combine(city, "replay.csv.gz")
            )
        )["results"]!;

        Assert.True((double)results[1]!["hours"]!["mean"]! <= (double)results[0]!["hours"]!["mean"]! / 2);
        Assert.True((double)results[1]!["difference"]!["lost"]!["mean"]! <= 0);
    }

    [Fact]
    public async Task A_cancelled_study_stops_with_no_output()
    {
        StringWriter output = new();
        StringWriter error = new();
        using var stop = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        Assert.Equal(
            1,
            await CommandLine.RunAsync(
                ["study", "shifts", "--scenarios", "20000"],
                new Terminal(output, error),
                stop.Token
            )
        );
        Assert.Equal(("", "Stopped."), (output.ToString(), error.ToString().Trim()));
    }

    private static void Paste(JsonNode roster, string city, string copy)
    {
        Directory.CreateDirectory(copy);
        foreach (var file in new[] { "stations.csv", "history.csv.gz" })
            File.Copy(Path.Combine(city, file), Path.Combine(copy, file));
        var settings = JsonNode.Parse(File.ReadAllText(Path.Combine(city, "city.json")))!;
        settings["vans"] = roster["best"]!["vans"]!.DeepClone();
        File.WriteAllText(Path.Combine(copy, "city.json"), settings.ToJsonString());
    }
}
