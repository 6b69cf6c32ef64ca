using System.Text.Json.Nodes;
using BikeDispatch.Cities;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class BacktestCommandTests : IDisposable
{
    private readonly CommuterTown town = new(new Town().Rule("Alone", new RuleScope.Nearest(0)));

    public void Dispose() => town.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task What_happened_is_read_from_the_counts_and_the_dispatcher_makes_no_more_stops(bool hasTrips)
    {
        string[] trips = hasTrips ? ["--trips", town.Trips(days: 14)] : [];
        var backtest = await BacktestAsync(town.Counts(days: 14), trips);

        var recorded = backtest["recorded"]!;
        Assert.Equal("2025-05-21 to 2025-05-27", $"{backtest["from"]} to {backtest["to"]}");
        Assert.Equal(6 + 50 / 60.0, Mean(recorded, "hoursEmpty"), precision: 2);
        Assert.Equal(6 + 10 / 60.0, Mean(recorded, "hoursFull"), precision: 2);
        Assert.Equal((2, 8), (Mean(recorded, "stops"), Mean(recorded, "bikesMoved")));
        Assert.Equal((13 - 2) * 60, Mean(recorded, "fines"), precision: 2);
        Assert.Null(recorded["lostRentals"]);

        var cells = backtest["cells"]!.AsArray();
        Assert.Equal(["same", "roster"], cells.Select(cell => (string)cell!["effort"]!));
        Assert.InRange(Mean(cells[0]!, "stops"), 0.5, 2);
        Assert.InRange(Mean(cells[1]!, "hours"), 0, 3);
        Assert.Null(cells[0]!["difference"]!["lost"]);
        Assert.Equal(13, Mean(backtest["realStopsSimulated"]!, "hours"), tolerance: 0.3);
        Assert.InRange(Mean(backtest["noVans"]!, "hours"), 40, 48);
    }

    [Fact]
    public async Task A_model_that_has_seen_the_days_or_does_not_say_is_not_used()
    {
        var counts = town.Counts(days: 14);
        var withNoModel = await BacktestAsync(counts);
        await Shell.JsonAsync("fit", "--city", town.Folder, "--stock-history", counts);
        var withLaterModel = await BacktestAsync(counts);
        var model = JsonNode.Parse(File.ReadAllText(Path.Combine(town.Folder, "demand.json")))!.AsObject();
        model.Remove("firstDay");
        model.Remove("lastDay");
        town.Write("demand.json", model.ToJsonString());
        var withUndatedModel = await BacktestAsync(counts);

        Assert.Contains("counts of 14 to 20 May 2025. The city's demand.json is not used", Assumptions(withLaterModel));
        Assert.Contains("does not say which days", Assumptions(withUndatedModel));
        Assert.Equal(withNoModel["cells"]!.ToJsonString(), withLaterModel["cells"]!.ToJsonString());
    }

    [Fact]
    public async Task A_model_of_earlier_days_is_used_and_every_later_day_is_tested()
    {
        await Shell.JsonAsync("fit", "--city", town.Folder, "--stock-history", town.Counts(days: 4));
        var backtest = await BacktestAsync(town.Counts(days: 14));

        Assert.Equal(10, (int)backtest["days"]!);
        Assert.Contains("demand.json, fitted on 14 to 17 May 2025", Assumptions(backtest));
    }

    [Fact]
    public async Task A_day_with_a_gap_and_a_closed_station_are_left_out_on_both_sides()
    {
        var backtest = await BacktestAsync(town.Counts(days: 14, Edit), "--from", "2025-05-21", "--to", "2025-05-25");

        Assert.Equal(13, Mean(backtest["recorded"]!, "hours"), precision: 2);
        Assert.InRange(Mean(backtest["cells"]![1]!, "hours"), 0, 3);
        Assert.All([backtest["recorded"], backtest["cells"]![0]], figures =>
            Assert.Equal("21 22 24 25", string.Join(' ', figures!["byDay"]!.AsArray().Select(DayOfMonth)))
        );
        Assert.Contains("leaves out 1 day", Assumptions(backtest));
        Assert.Contains("leave out 1 station", Assumptions(backtest));

        static string? Edit(DateTime time, string row)
        {
            if (time is { Day: 23, Hour: > 5 and < 20 })
                return null;
            return row.StartsWith('C') ? "C,0,10,0" : row;
        }

        static string DayOfMonth(JsonNode? day) => ((string)day!["date"]!)[^2..];
    }

    [Fact]
    public async Task A_model_of_earlier_trips_is_not_used_if_later_counts_corrected_it()
    {
        var counts = town.Counts(days: 8);
        await Shell.JsonAsync("fit", "--city", town.Folder, "--trips", town.Trips(days: 4), "--stock-history", counts);

        Assert.Contains("not used, because it has seen later days", Assumptions(await BacktestAsync(counts)));
    }

    [Theory]
    [InlineData(true, 13 + 1 / 6.0)]
    [InlineData(false, 13 + 24)]
    public async Task An_emptied_station_that_drops_out_of_every_poll_is_not_empty(bool hasEveryPoll, double hours)
    {
        var emptiedAt = new DateTime(2025, 5, 19, 0, 0, 0);
        var backtest = await BacktestAsync(town.Counts(days: 6, Edit));

        Assert.Equal(hours, (double)backtest["recorded"]!["byDay"]![2]!["hours"]!, precision: 2);

        string? Edit(DateTime time, string row)
        {
            if (!row.StartsWith('D'))
                return row;
            if (time == emptiedAt)
                return "D,0,10,1";
            return time < emptiedAt && (hasEveryPoll || time.TimeOfDay == TimeSpan.Zero) ? row : null;
        }
    }

    [Fact]
    public async Task More_stops_than_the_real_vans_made_are_admitted()
    {
        // The van's second stop is hidden, since A is closed around it.
        var counts = town.Counts(days: 6, (time, row) => row.StartsWith('A') && time.Hour == 18 ? "A,0,10,0" : row);
        var backtest = await BacktestAsync(counts);

        Assert.True(Mean(backtest["cells"]![0]!, "stops") > Mean(backtest["recorded"]!, "stops"));
        Assert.Contains("more stops than the real vans made", backtest["caveats"]!.ToString());
    }

    [Fact]
    public async Task A_gain_that_the_simulator_gives_by_itself_is_not_claimed()
    {
        // Riders empty C for good. They arrive nowhere, so the simulation has none of them.
        var counts = town.Counts(days: 6, (time, row) => row[0] == 'C' ? RowOfC(time) : $"{row[0]},5,5,1");
        var finding = (string)(await BacktestAsync(counts))["finding"]!;

        Assert.Contains("the counts show no van. In simulation, with no van, that is 0 hours", finding);
        Assert.EndsWith("so 23 hours of any gain may be the simulator's.", finding);

        static string RowOfC(DateTime time)
        {
            var bikes =
                time.Day < 17 ? 5 - time.Hour % 2
                : time.Day == 17 ? Math.Max(0, 4 - time.Hour)
                : 0;
            return $"C,{bikes},{10 - bikes},1";
        }
    }

    [Fact]
    public async Task A_station_with_more_stands_than_the_city_lists_is_mentioned()
    {
        var backtest = await BacktestAsync(town.Counts(days: 4, (_, row) => row[0] == 'D' ? "D,15,15,1" : row));

        Assert.Contains("At 1 station, the counts show more stands than stations.csv", Assumptions(backtest));
    }

    [Fact]
    public async Task Another_study_on_trips_alone_says_how_many_days_have_none()
    {
        var rows = File.ReadAllLines(town.Trips(days: 8)).Where(row => !row.StartsWith("2025-05-19"));
        var trips = town.Write("trips.csv", string.Join('\n', rows));
        var study = await Shell.JsonAsync(
            "study",
            "stands",
            "--city",
            town.Folder,
            "--trips",
            trips,
            "--from",
            "2025-05-18"
        );

        Assert.Contains("next to no riders on 1 day", Assumptions(study));
    }

    [Fact]
    public async Task The_page_puts_the_caveats_before_the_evidence_and_names_stay_text()
    {
        var stations = File.ReadAllText(Path.Combine(town.Folder, "stations.csv"));
        town.Write("stations.csv", stations.Replace("Station A", "<b>A</b>"));
        var report = Path.Combine(town.Folder, "backtest.html");
        var csv = Path.Combine(town.Folder, "backtest.csv");
        var ran = await Shell.RunAsync([.. Arguments(town.Counts(days: 6)), "--report", report, "--csv", csv]);

        var page = File.ReadAllText(report);
        Assert.StartsWith("From 17 to 19 May 2025, stations were empty or full for 13 station-hours a day", ran.Output);
        Assert.Matches("(?s)synthetic data.*How far to trust it.*covers only 3 days.*Day by day", page);
        Assert.Contains("&lt;b&gt;A", page);
        Assert.DoesNotContain("<b>A", page);
        Assert.Equal("What happened,2025-05-17,true,6.833,6.167,13,2,8,660", File.ReadAllLines(csv)[1]);
    }

    [Theory]
    [InlineData("--from 2025-05-14", "No demand is known from before 2025-05-14")]
    [InlineData("--from 2025-05-18 --to 2025-05-16", "Swap them")]
    [InlineData("--from 2026-01-01", "Choose days from 2025-05-14 to 2025-05-19")]
    [InlineData("--journal data", "Give only one")]
    [InlineData("--policy greedy,lookahead", "one policy")]
    public async Task Bad_options_are_refused(string options, string message)
    {
        var ran = await Shell.RunAsync([.. Arguments(town.Counts(days: 6)), .. options.Split(' ')]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Theory]
    [InlineData("--csv", "counts.csv")]
    [InlineData("--report", "stations.csv")]
    public async Task Results_are_never_written_over_an_input(string option, string name)
    {
        var arguments = Arguments(town.Counts(days: 6));
        var path = Path.Combine(town.Folder, ".", name);
        var before = File.ReadAllText(path);
        var ran = await Shell.RunAsync([.. arguments, option, path]);

        Assert.Equal((2, before), (ran.Status, File.ReadAllText(path)));
        Assert.Contains("is an input", ran.Error);
    }

    [Fact]
    public async Task When_the_counts_miss_the_vans_work_no_gain_or_loss_is_claimed()
    {
        // The van moves two bikes an hour, which is too few to be seen.
        var counts = town.Counts(days: 14, (time, row) => (row[0], time.Hour) switch
            {
                ('A', >= 18 and < 23) => $"A,{2 * (time.Hour - 18)},{10 - 2 * (time.Hour - 18)},1",
                ('B', >= 18 and < 23) => $"B,{10 - 2 * (time.Hour - 18)},{2 * (time.Hour - 18)},1",
                _ => row,
            });
        var backtest = await BacktestAsync(counts, "--trips", town.Trips(days: 14));

        Assert.Contains("the record misses most of the real vans' work", (string)backtest["finding"]!);
        Assert.DoesNotContain("%", (string)backtest["finding"]!);
    }

    [Fact]
    public async Task Trips_alone_do_not_say_what_happened()
    {
        var ran = await Shell.RunAsync("study", "backtest", "--city", town.Folder, "--trips", town.Trips(days: 6));

        Assert.Equal(2, ran.Status);
        Assert.Contains("needs counts", ran.Error);
    }

    private static double Mean(JsonNode figures, string key) => (double)figures[key]!["mean"]!;

    private static string Assumptions(JsonNode backtest) => string.Join(' ', backtest["assumptions"]!.AsArray());

    private string[] Arguments(string counts) =>
        ["study", "backtest", "--city", town.Folder, "--stock-history", counts];

    private Task<JsonNode> BacktestAsync(string counts, params string[] options) =>
        Shell.JsonAsync([.. Arguments(counts), .. options]);
}
