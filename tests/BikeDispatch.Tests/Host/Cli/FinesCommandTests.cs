using System.Net;
using BikeDispatch.Tests.Host.CityData;

namespace BikeDispatch.Tests.Host.Cli;

/// <summary>Duomo is full from midnight, until a rider takes a bike at noon.</summary>
public sealed class FinesCommandTests : IDisposable
{
    private const string Rules = """
        "serviceRules": [
          { "name": "=Day <b>", "neighbours": 0, "from": "08:00", "to": "20:00",
            "graceMinutes": 60, "finePerHour": 50 },
          { "name": "Pairs", "neighbours": 1, "finePerHour": 2 }
        ], "vans"
        """;

    private readonly ScratchCity city = new();
    private readonly string[] evaluate;

    public FinesCommandTests()
    {
        city.Write("stations.csv", "id,name,lat,lon,capacity,bikes\na,Arco,45.51,10.21,9,8\nb,Duomo,45.52,10.22,8,8\n");
        var trips = city.Write("trips.csv", ScratchCity.TripHeader + "2025-05-14 12:00,2025-05-14 19:00,b,a\n");
        evaluate = ["evaluate", "--city", city.Folder, "--policy", "none", "--trips", trips];
    }

    [Fact]
    public async Task Fines_are_reported_by_rule_and_by_cluster_in_every_form()
    {
        city.Write("city.json", ScratchCity.Settings.Replace("\"vans\"", Rules, StringComparison.Ordinal));
        var result = (await Shell.JsonAsync(evaluate))["results"]![0]!;
        Assert.Equal(150, (double)result["fines"]!["mean"]!);
        Assert.Equal("=Day <b> 150, Pairs 0", result["finesByRule"].Brief("rule", "fines"));
        Assert.Equal("Duomo 3 150", result["worstClusters"].Brief("name", "hoursFined", "fines"));

        var ran = await Shell.RunAsync([.. evaluate, "--csv", PathOf("out.csv"), "--report", PathOf("out.html")]);
        Assert.Matches(@"none +150\.0 +baseline +150\.0 +0\.0", ran.Output);
        Assert.Matches(@"Duomo +=Day <b> +3\.0 +150\.0", ran.Output);
        Assert.Contains(",fines,finesCi95,finesChange,finesChangeCi95,finesChangeIsNoise,", Read("out.csv"));
        Assert.Equal("label,rule,fines\r\nnone,'=Day <b>,150\r\nnone,Pairs,0\r\n", Read("out-rules.csv"));
        Assert.EndsWith("fines\r\nnone,'=Day <b>,Duomo,b,3,150\r\n", Read("out-clusters.csv"));
        Assert.Contains("<th>Duomo</th><td>=Day &lt;b&gt;</td><td>3.0</td><td>150.0</td>", Read("out.html"));
    }

    [Fact]
    public async Task A_mutual_pair_is_listed_once_with_the_fines_of_both()
    {
        city.Write("city.json", ScratchCity.Settings.Replace("\"vans\"", Rules, StringComparison.Ordinal));
        city.Write("stations.csv", "id,name,lat,lon,capacity,bikes\na,Arco,45.51,10.21,9,0\nb,Duomo,45.52,10.22,8,0\n");

        var result = (await Shell.JsonAsync(evaluate))["results"]![0]!;

        Assert.Equal("Arco 550, Duomo 550, Arco + Duomo 96", result["worstClusters"].Brief("name", "fines"));
        Assert.Equal(550 + 550 + 96, (double)result["fines"]!["mean"]!);

        var ran = await Shell.RunAsync([.. evaluate, "--report", PathOf("out.html")]);
        Assert.All([ran.Output, WebUtility.HtmlDecode(Read("out.html"))], text =>
        {
            Assert.Contains("Arco + Duomo (fined ×2)", text);
            Assert.Contains("×2: these stations are each other's neighbours", text);
        });
    }

    [Fact]
    public async Task The_total_cost_and_its_prices_are_reported_in_every_form()
    {
        var priced = """ "costs": { "hourFull": 3, "hourEmpty": 0 }, """ + Rules;
        city.Write("city.json", ScratchCity.Settings.Replace("\"vans\"", priced, StringComparison.Ordinal));

        var json = await Shell.JsonAsync(evaluate);
        var ran = await Shell.RunAsync([.. evaluate, "--csv", PathOf("out.csv"), "--report", PathOf("out.html")]);

        // Duomo is full for 12 hours, and Arco for 5.
        Assert.Equal(3 * 17 + 150, (double)json["results"]![0]!["cost"]!["mean"]!);
        Assert.Equal(3, (double)json["costs"]!["hourFull"]!);
        Assert.Matches(@"Cost +201\.00", ran.Output);
        Assert.All([ran.Output, Read("out.html")], text => Assert.Contains("3 for an hour full", text));
        Assert.Contains("The total cost is 201.0 a day, of which fines are 150.0.", Read("out.html"));
        Assert.Contains(",cost,costCi95,costChange,costChangeCi95,costChangeIsNoise\r\n", Read("out.csv"));
    }

    [Fact]
    public async Task A_city_with_no_rules_and_no_costs_has_no_fines_and_no_total_cost()
    {
        var ran = await Shell.RunAsync([.. evaluate, "--csv", PathOf("out.csv"), "--report", PathOf("out.html")]);
        var json = await Shell.JsonAsync(evaluate);

        var everything = ran.Output + json + Read("out.csv") + Read("out.html");
        Assert.DoesNotContain("fines", everything, StringComparison.OrdinalIgnoreCase);
        Assert.DoesNotContain("cost", everything, StringComparison.OrdinalIgnoreCase);
        Assert.False(File.Exists(PathOf("out-rules.csv")));
    }

    public void Dispose() => city.Dispose();

    private string PathOf(string name) => Path.Combine(city.Folder, name);

    private string Read(string name) => File.ReadAllText(PathOf(name));
}
