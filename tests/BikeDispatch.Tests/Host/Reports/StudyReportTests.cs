using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.Reports.Studies;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Cli;

namespace BikeDispatch.Tests.Host.Reports;

public sealed class StudyReportTests : IDisposable
{
    private const string Hostile = "=1+1,\"<script>";

    private readonly ScratchCity scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Names_of_stations_cities_folders_and_vans_stay_text()
    {
        var plain = scratch.Open().City.Definition;
        var city = new City(
            plain with
            {
                Name = Hostile,
                Stations = [plain.Stations[0] with { Name = Hostile }],
                Vans = [plain.Vans[0] with { Id = Hostile }],
            }
        );
        var advice = new StationAdvice(
            "stations",
            "Stands",
            [("name", "Station")],
            [
                [Hostile],
            ]
        );
        var study = EvaluationStudy.Of(
            [Tried(Hostile, city, 1, 2) with { Settings = [("city", Hostile)] }, Tried("b", city, 2, 1)],
            ""
        ) with
        {
            Advice = [advice],
            Roster = city.Vans,
        };

        var page = StudyPage.Render(study);

        Assert.Contains("1. =1+1,&quot;&lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
        const string Guarded = "\"'=1+1,\"\"<script>\"";
        Assert.Contains($"\r\n{Guarded},{Guarded},false,", StudyCsv.Variants(study));
        Assert.Equal($"\uFEFFname\r\n{Guarded}\r\n", StudyCsv.Of(advice));
    }

    [Fact]
    public void Noise_is_called_noise_and_a_real_change_is_not()
    {
        var city = scratch.Open().City;
        var study = EvaluationStudy.Of([Tried("a", city, 5, 7), Tried("b", city, 3, 5), Tried("c", city, 6, 6)], "");

        Assert.All(["6.0 → 4.0", ">−2.0 ± 0.0</td>", ">+0.0 ± 12.7, within the noise</td>"], text =>
            Assert.Contains(text, System.Net.WebUtility.HtmlDecode(StudyPage.Render(study)))
        );
        Assert.Equal(["", "-2", "0"], Column(study, "hoursChange"));
        Assert.Equal(["", "false", "true"], Column(study, "hoursChangeIsNoise"));
    }

    [Fact]
    public void One_day_of_cities_of_1_and_2200_stations_without_vans_invents_no_figures()
    {
        var plain = scratch.Open().City.Definition;
        City Sized(int count) =>
            new(
                plain with
                {
                    Vans = [],
                    Stations =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Select(i => new Station(
                                $"{i}",
                                $"S{i}",
                                new(45 + i / 50 * 0.002, 10 + i % 50 * 0.002),
                                10,
                                5
                            )),
                    ],
                }
            );
        var study = EvaluationStudy.Of([Tried("small", Sized(1), 0), Tried("large", Sized(2200), 3)], "");

        var page = StudyPage.Render(study);

        Assert.Equal(2201, page.Split("<circle").Length - 1);
        Assert.All(["1. S2199", "No station was ever empty or full.", "+3.0, one day only"], text =>
            Assert.Contains(text, page)
        );
        Assert.All(["NaN", "Infinity", "∞", "://", "How full the vans run"], text => Assert.DoesNotContain(text, page));
        Assert.All(["hoursCi95", "meanLoad", "hoursChangeIsNoise"], key => Assert.Equal(["", ""], Column(study, key)));
    }

    [Fact]
    public void The_drivers_ratios_come_after_the_other_columns_and_are_empty_without_stops()
    {
        var plain = scratch.Open().City.Definition;
        var city = new City(
            plain with
            {
                World = new WorldSettings { WalkShare = 0.5, Street = new() },
            }
        );
        var study = EvaluationStudy.Of([Tried("a", city, 0, 1), Tried("b", city, 2, 3)], "");

        var table = StudyCsv.Variants(study);

        Assert.Contains(",nextStopChangesCi95,walked,walkedCi95,baseline,hoursEmptyChange,", table);
        Assert.Contains(",walkedChangeIsNoise,street,stopsPerShift,stopsPerShiftCi95,stopsPerShiftChange,", table);
        Assert.Equal(["true", "true"], Column(study, "street"));
        Assert.All(["stopsPerShift", "uselessPercent", "repeatPercentChange", "latePercent"], key =>
            Assert.Equal(["", ""], Column(study, key))
        );
    }

    [Fact]
    public void Losses_have_their_mean_and_standard_deviation()
    {
        var result = Tried("a", scratch.Open().City, 0, 0, 0).Result;
        result.Runs[1].LostRentalsByTime[16] = 2;
        result.Runs[2].LostRentalsByTime[16] = 4;

        Assert.Equal(new(8.25, 2, 2), LostRequestsSection.ByHalfHour(result, run => run.LostRentalsByTime)[16]);
    }

    [Fact]
    public async Task A_study_writes_its_page_its_table_and_its_advice()
    {
        string In(string name) => Path.Combine(scratch.Folder, name);

        var ran = await Shell.RunAsync(
            "study",
            "stands",
            "--scenarios",
            "2",
            "--policy",
            "greedy",
            "--report",
            In("r.html"),
            "--csv",
            In("r.csv")
        );

        Assert.Equal(0, ran.Status);
        Assert.Contains("Stands by station", File.ReadAllText(In("r.html")));
        Assert.Equal(7, File.ReadLines(In("r.csv")).Count());
        Assert.StartsWith("id,name,", File.ReadAllText(In("r-stations.csv")));
        Assert.Equal(2, (await Shell.RunAsync("evaluate", "--report", In("same"), "--csv", In("same"))).Status);
    }

    private static string[] Column(Study study, string key)
    {
        var rows = StudyCsv.Variants(study).TrimEnd().Split("\r\n").Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], key)])];
    }

    /// <summary>One scenario for each figure, in which the last station is empty for that many hours.</summary>
    private static Variant Tried(string label, City city, params int[] hoursEmpty) =>
        new(
            city,
            new Result(
                label,
                [
                    .. hoursEmpty.Select(hours =>
                    {
                        var run = new RunFigures(city);
                        run.Days.Add(new());
                        run.CountStation(city.StationPlaces[^1], hours * 3600, empty: true, full: false);
                        return run;
                    }),
                ]
            )
        );
}
