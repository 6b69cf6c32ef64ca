using System.Globalization;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.CityData.Import;

public sealed class InitTests : IDisposable
{
    private const string Header = "id,name,lat,lon,capacity,city\n";

    private readonly Shell shell = new();

    private string Folder => shell.Scratch("city");

    private City City => CityFolder.Open(Folder, TestLog.Failing).City;

    [Theory]
    [InlineData("Station ID,Station Name,Latitude,Longitude,Total Docks\n007,Gare,45.5,10.25,12")]
    [InlineData(
        "Liste\n\nIdentifiant station;Nom de la station;Capacité de la station;Coordonnées géographiques\n"
            + "007;Gare;12;45.5, 10.25"
    )]
    [InlineData("NUMMER;Bezeichnung;Breitengrad;Längengrad;Stellplätze\n\n007;Gare;45,5;10,25;12\n")]
    [InlineData("codigo\tnombre\tlatitud\tlongitud\tanclajes\n007\tGare\t45.5\t10.25\t12")]
    public async Task A_list_is_read_under_its_usual_names(string list)
    {
        await InitAsync(list);

        Assert.Equal(new Station("007", "Gare", new(45.5, 10.25), 12, 6), Assert.Single(City.Stations));
        Assert.Equal("IT", City.Definition.Country);
    }

    [Fact]
    public async Task Nothing_is_overwritten_unasked()
    {
        await InitAsync(Header + "a,A,45.5,10.2,10,");

        Assert.Equal(2, (await Shell.RunAsync(Arguments(Header + "b,B,45.5,10.2,10,"))).Status);
        Assert.Equal("a", City.Stations[0].Id);
        await InitAsync(Header + "b,B,45.5,10.2,10,", "--force");
        Assert.Equal("b", City.Stations[0].Id);
    }

    [Fact]
    public async Task An_update_follows_the_source_and_keeps_every_edit()
    {
        const string Same = "deleted,D,45.5,10.2,10,X\nother,O,45.5,10.2,10,Y\n";
        await InitAsync(
            $"{Header}{Same}007,A,45.5,10.2,10,X\ngone,G,45.5,10.2,10,X\nfaulty,F,45.5,10.2,10,X",
            "--zone",
            "x"
        );
        var settings = Path.Combine(Folder, "city.json");
        var stations = Path.Combine(Folder, "stations.csv");
        File.AppendAllText(settings, "// Ours.");
        File.WriteAllText(
            stations,
            "id;name;lat;lon;capacity;bikes;note\n7;Mine;45,5;10,2;10;1;key, at bar\n"
                + "gone;G;45,5;10,2;10;5\nfaulty;F;45,5;10,2;10;5\nown;O;45,5;10,2;4;2\n"
        );

        await InitAsync(
            $"{Header}{Same}007,Theirs,45.5,10.2,14,X\nfaulty,F,0,0,10,X\nnew,N,45.5,10.2,8,X\nbeyond,B,45.5,10.2,8,Y",
            "--update"
        );

        Assert.Equal(
            ["7 Mine 1/14", "faulty F 5/10", "own O 2/4", "new N 4/8"],
            City.Stations.Select(s => $"{s.Id} {s.Name} {s.Bikes}/{s.Capacity}")
        );
        Assert.Contains("\"key, at bar\"", File.ReadAllText(stations), StringComparison.Ordinal);
        Assert.EndsWith("// Ours.", File.ReadAllText(settings), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Road_times_come_in_batches_around_a_point_off_the_map_and_a_missing_route()
    {
        // Station n stands n thousandths of a degree east. Number 7 is off the map, and there is no way from 1 to 2.
        await using var site = await LoopbackSite.StartAsync(http =>
        {
            var points = http
                .Request.Path.Value!.Split('/')[^1]
                .Split(';')
                .Select(point =>
                    (int)Math.Round((double.Parse(point.Split(',')[0], CultureInfo.InvariantCulture) - 10) * 1000)
                )
                .ToList();
            IEnumerable<int> Chosen(string key) =>
                $"{http.Request.Query[key]}".Split(';').Select(i => points[int.Parse(i, CultureInfo.InvariantCulture)]);
            var table = Chosen("sources")
                .Select(a => Chosen("destinations").Select(b => (a, b) == (1, 2) ? null : (double?)(100 * a + b)));
            var code =
                points.Count > 100 ? "InvalidUrl"
                : points.Contains(7) ? "NoSegment"
                : "Ok";
            http.Response.StatusCode = code == "Ok" ? 200 : 400;
            return http.Response.WriteAsJsonAsync(
                new
                {
                    code,
                    durations = table,
                    distances = table,
                }
            );
        });
        await InitAsync(Header + string.Concat(Enumerable.Range(0, 110).Select(n => $"s{n},,45.5,10.{n:000},10,\n")));
        File.WriteAllText(Path.Combine(Folder, "travel.csv"), "from,to,seconds,meters\ns3,s4,1,1\n");

        await Shell.JsonAsync("init", Folder, "--update", "--osrm", site.Url);

        var roads = City.Definition.Roads.ToDictionary(road => (road.From.Index, road.To.Index), road => road.Seconds);
        Assert.Equal((110 * 109 - 1, 1, 403, 10_502), (roads.Count, roads[(3, 4)], roads[(4, 3)], roads[(105, 2)]));
    }

    [Fact]
    public async Task Every_real_feed_matches_its_index()
    {
        foreach (var row in File.ReadLines(Shell.Shared("data/gbfs/index.csv")).Skip(1).Select(line => line.Split(',')))
        {
            var made = await Shell.JsonAsync(
                "init",
                Folder,
                "--force",
                "--gbfs",
                Shell.Shared($"data/gbfs/{row[0]}"),
                "--time-zone",
                row[2]
            );

            var inBoth = made["setAside"]!
                .AsArray()
                .Where(aside => $"{aside!["reason"]}" is not ("no status" or "no information" or "no usable id"))
                .ToList();
            var stations = City.Stations;
            var stationCount = stations.Count + inBoth.Sum(aside => (int)aside!["stations"]!);
            var bikeCount = stations.Sum(station => station.Bikes) + inBoth.Sum(aside => (int)aside!["bikes"]!);
            Assert.Equal($"{row[0]} {row[5]} {row[6]}", $"{row[0]} {stationCount} {bikeCount}");
        }
    }

    [Fact]
    public async Task A_moved_station_takes_its_last_row_and_keeps_its_old_name()
    {
        await InitAsync(Header + "25,Old,45.5,10.2,10,X\n25,New,45.6,10.2,10,X");

        Assert.Equal(
            new Station("25", "New", new(45.6, 10.2), 10, 5) { Zone = "X", Aliases = ["Old"] },
            Assert.Single(City.Stations)
        );
    }

    [Fact]
    public async Task A_slowdown_stretches_only_the_driving_within_its_hours_and_days()
    {
        await InitAsync(Header + "a,A,45.5,10.2,10,");
        var path = Path.Combine(Folder, "city.json");
        File.WriteAllText(
            path,
            File.ReadAllText(path)
                .Replace(
                    "\"detour\"",
                    """ "slowdowns": [{ "from": "08:00", "to": "09:00", "factor": 2, "days": ["wed"] }], "detour" """,
                    StringComparison.Ordinal
                )
        );
        File.WriteAllText(path, CityWriter.Settings(City.Definition));
        var city = City;
        var tenMinutesAndParking = new Leg(720, 3);
        int[] minutes = [7 * 60, 7 * 60 + 55, 8 * 60, 8 * 60 + 50, 32 * 60];
        var departures = Array.ConvertAll(minutes, minute => city.Calendar.StartOf(Town.Wednesday) + 60 * minute);

        var arrivals = Array.ConvertAll(departures, at => city.Travel.Arrival(tenMinutesAndParking, at));

        Assert.Equal(
            [12L, 17, 22, 17, 12],
            arrivals.Zip(departures, (arrival, departure) => (arrival - departure) / 60)
        );
        Assert.Equal(departures, arrivals.Select(at => city.Travel.LatestDeparture(tenMinutesAndParking, at)));
    }

    public void Dispose() => shell.Dispose();

    private Task<JsonNode> InitAsync(string list, params string[] more) =>
        Shell.JsonAsync([.. Arguments(list), .. more]);

    private string[] Arguments(string list)
    {
        File.WriteAllText(shell.Scratch("list.csv"), list);
        return ["init", Folder, "--stations", shell.Scratch("list.csv"), "--time-zone", "Europe/Rome"];
    }
}
