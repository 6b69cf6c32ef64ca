using System.Text.Json.Nodes;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;
using NodaTime;

namespace BikeDispatch.Tests.Host.Cli;

public sealed class FitCommandTests : IDisposable
{
    private readonly Shell shell = new();

    private string City => shell.Scratch("city");

    private string Demand => Path.Combine(City, "demand.json");

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task A_city_without_demand_is_told_to_run_fit_and_then_works()
    {
        await Generate();
        var before = await Shell.RunAsync("evaluate", "--city", City);
        Assert.Equal(2, before.Status);
        Assert.Contains("bikedispatch fit", before.Error);

        var fit = await Fit("--report", shell.Scratch("demand.html"));
        Assert.Equal(
            (int)fit["rows"]!,
            (int)fit["used"]! + fit["skipped"]!.AsObject().Sum(reason => (int)reason.Value!)
        );
        Assert.Equal(15, (int)fit["days"]!);
        Assert.Contains("Railway Station", File.ReadAllText(shell.Scratch("demand.html")));
        var after = await Shell.JsonAsync(
            "evaluate",
            "--city",
            City,
            "--scenarios",
            "2",
            "--days",
            "3",
            "--demand",
            "trips"
        );
        Assert.Equal(6, (int)after["days"]!);
        Assert.True(await Lost("sunday") < await Lost("working"));

        async Task<double> Lost(string day)
        {
            var json = await Shell.JsonAsync("evaluate", "--city", City, "--policy", "none", "--day", day);
            return (double)json["results"]![0]!["lost"]!["mean"]!;
        }
    }

    [Fact]
    public async Task The_papers_method_reproduces_the_given_days_total()
    {
        await Generate();
        await Fit("--method", "paper", "--representative", "2025-05-07");
        var folder = CityFolder.Open(City, TestLog.Failing);
        var rates = folder.ReadDemand()!.For(new DayType(IsoDayOfWeek.Monday, 5));
        var trips = TripFile.Read(shell.Scratch("trips.csv.gz"), folder.City, TestLog.Failing);

        Assert.Equal(
            trips.Count(trip => folder.City.Calendar.DateOf(trip.StartedAt).Day == 7),
            Enumerable.Range(0, 10).Sum(station => rates.Rentals(station).ToArray().Sum()),
            0.1
        );
        Assert.Contains(
            "no trips on 2024-01-01",
            (
                await Shell.RunAsync(
                    "fit",
                    "--city",
                    City,
                    "--trips",
                    shell.Scratch("trips.csv.gz"),
                    "--method",
                    "paper",
                    "--representative",
                    "2024-01-01"
                )
            ).Error
        );
    }

    [Fact]
    public async Task The_model_follows_its_stations_through_edits_and_a_new_one_borrows()
    {
        await Generate();
        await Fit();
        var wednesday = new DayType(IsoDayOfWeek.Wednesday, 5);
        var before = CityFolder.Open(City, TestLog.Failing).ReadDemand()!.For(wednesday);
        var lines = File.ReadAllLines(Path.Combine(City, "stations.csv"));
        File.WriteAllLines(Path.Combine(City, "stations.csv"), [lines[0], .. lines[2..], "new" + lines[1][1..]]);

        var warnings = new List<string>();
        var after = CityFolder.Open(City, new TestLog(warnings.Add)).ReadDemand()!;

        Assert.Equal(before.Rentals(1).ToArray(), after.For(wednesday).Rentals(0).ToArray());
        Assert.InRange(
            after.For(wednesday).Rentals(9)[32],
            1e-3,
            Enumerable.Range(1, 9).Max(station => before.Rentals(station)[32])
        );
        Assert.Contains(after.Journeys!.From[0], journey => journey.To == 9);
        Assert.Contains("\"new\"", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "Update BikeDispatch")]
    [InlineData("\"profiles\"", "\"profile\"", "damaged")]
    [InlineData("\"rentals\":[[", "\"rentals\":[[-1,", "profiles[0] must give")]
    [InlineData("mon 1 any", "mon 0 any", "types needs \"mon 1 any\"")]
    public async Task A_newer_or_damaged_model_is_refused_clearly(string text, string damage, string message)
    {
        await Generate();
        await Fit();
        File.WriteAllText(Demand, File.ReadAllText(Demand).Replace(text, damage));
        var ran = await Shell.RunAsync("evaluate", "--city", City);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Theory]
    [InlineData("san-francisco")]
    [InlineData("pittsburgh")]
    [InlineData("toronto")]
    public async Task On_real_held_out_days_the_default_beats_the_papers_method_and_last_week(string city)
    {
        Directory.CreateDirectory(City);
        foreach (var file in new[] { "city.json", "stations.csv" })
            File.Copy(Shell.Shared($"data/cities/{city}/{file}"), Path.Combine(City, file));
        var accuracy = (
            await Shell.JsonAsync("fit", "--city", City, "--trips", Shell.Shared($"data/cities/{city}/history.csv.gz"))
        )["accuracy"]!["methods"]!.AsArray();

        Assert.Equal(4, accuracy.Count);
        Assert.Equal("pooled", (string?)accuracy.MinBy(method => (double)method!["deviance"]!)!["method"]);
    }

    private async Task Generate()
    {
        await Shell.RunAsync("generate", City, "--stations", "10", "--days", "15");
        File.Move(Path.Combine(City, "history.csv.gz"), shell.Scratch("trips.csv.gz"));
    }

    private Task<JsonNode> Fit(params string[] more) =>
        Shell.JsonAsync(["fit", "--city", City, "--trips", shell.Scratch("trips.csv.gz"), .. more]);
}
