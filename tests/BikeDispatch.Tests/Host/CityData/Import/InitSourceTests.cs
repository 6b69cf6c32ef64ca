using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.CityData.Import;

/// <summary>Lists and feeds as operators publish them. All are synthetic.</summary>
public sealed class InitSourceTests : IDisposable
{
    private const string Header = "id,name,lat,lon,capacity\n";
    private const string Brescia = "a,Duomo,45.54,10.22,10\nb,Parco,45.55,10.22,10\nc,Fiera,45.53,10.22,10\n";

    private readonly Shell shell = new();

    private string Folder => shell.Scratch("city");

    /// <summary>Each station as its id and aliases, bikes and stands.</summary>
    private string Stations =>
        string.Join(
            ", ",
            CityFolder
                .Open(Folder, NullLogger.Instance)
                .City.Stations.Select(station =>
                    $"{string.Join('=', station.Aliases.Prepend(station.Id))} {station.Bikes}/{station.Capacity}"
                )
        );

    [Theory]
    [InlineData("a,A,10.22,45.54,10", "Europe/Rome")]
    [InlineData("a,A,139.7,35.6,10", "Asia/Tokyo")]
    public async Task Swapped_positions_are_refused_until_the_columns_are_named(string row, string zone)
    {
        string[] arguments = ["init", Folder, "--stations", Save("list", Header + row), "--time-zone", zone];

        Assert.Contains("swapped", await RefusalAsync(arguments), StringComparison.Ordinal);
        await Shell.JsonAsync([.. arguments, "--columns", "lat=lon,lon=lat"]);
        Assert.Equal("a 5/10", Stations);
    }

    [Theory]
    [InlineData(41, "a 5/10, b 5/10, c 5/10, x 4/8, y 4/8, z 4/8")]
    [InlineData(60, "a 5/10, b 5/10, c 5/10")]
    public async Task Groups_far_apart_are_named_and_either_can_be_kept(int lat, string keptUnasked)
    {
        var list = $"{Header}{Brescia}d,Lago,45.54,10.3,2\nx,X,{lat}.10,16,8\ny,Y,{lat}.11,16,8\nz,Z,{lat}.12,16,8\n";

        var warnings = await WarningsAsync(List(list));
        Assert.Contains("--town \"a\"", warnings, StringComparison.Ordinal);
        Assert.Contains("--town \"y\"", warnings, StringComparison.Ordinal);
        Assert.Equal(keptUnasked, Stations.Replace(", d 1/2", "", StringComparison.Ordinal));

        await Shell.JsonAsync([.. List(list), "--force", "--near", "y"]);
        await Shell.JsonAsync([.. List($"{list}e,New,45.5,10.2,6\nw,W,{lat}.13,16,6"), "--update"]);
        Assert.Equal("x 4/8, y 4/8, z 4/8, w 3/6", Stations);
    }

    [Fact]
    public async Task Towns_across_a_bay_are_named_and_keep_their_outskirts_and_stations_without_a_zone()
    {
        static string Town(string zone, int lonHundredths) =>
            string.Concat(
                Enumerable.Range(10, 20).Select(row => $"{zone}{row},,45.5{row},10.{lonHundredths},10,{zone}\n")
            );

        var list =
            $"id,name,lat,lon,capacity,zone\n{Town("w", 20)}{Town("e", 32)}new,,45.5,10.2,10,\nout,,45.6,10.2,10,w";

        var warnings = await WarningsAsync(List(list));
        Assert.Matches("22 stations around .*--town \"w2.\".*20 stations around .*9 km away", warnings);
        Assert.Contains(
            "leaves out 1 stations",
            await WarningsAsync([.. List(list), "--force", "--zone", "w"]),
            StringComparison.Ordinal
        );
        Assert.Equal(22, (int)(await Shell.JsonAsync([.. List(list), "--force", "--town", "w10"]))["stations"]!);
        Assert.Empty(await WarningsAsync([.. List(list), "--force", "--town", "w10", "--town", "e10"]));

        // --near parts only groups that are far apart.
        Assert.Equal(42, (int)(await Shell.JsonAsync([.. List(list), "--force", "--near", "w10"]))["stations"]!);
        Assert.Equal(42, (int)(await Shell.JsonAsync([.. List(list), "--update", "--town", "w10"]))["stations"]!);
        var grown = $"{list}\nw,,45.5,10.21,10,w\ne,,45.5,10.32,10,e";
        await Shell.JsonAsync([.. List(grown), "--update"]);
        Assert.EndsWith("out 5/10, w 5/10", Stations, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("TIME", "2020-01-14 08:00", "2020-01-14 09:00", "2020-01-15 07:00")]
    [InlineData("last_updated", "1578988800", "1578992400", "1579071600")]
    [InlineData("Date", "31/01/2020 08:00", "01/02/2020 08:00", "02/02/2020 08:00")]
    public async Task A_history_gives_each_station_as_in_its_latest_row_in_service(
        string time,
        string first,
        string second,
        string third
    )
    {
        var history = $"""
            Station ID,{time},Name,Bike stands,Available bikes,Status,Latitude,Longitude
            2,{third},Elm,22,1,Open,45.5,10.2
            2,{first},Elm,20,3,Open,45.5,10.2
            3,{first},Oak,20,4,Open,45.6,10.2
            3,{second},Oak,20,6,Open,45.6,10.2
            3,{third},Oak,20,0,Closed,45.6,10.2
            4,{first},Ash,9,2,Open,45.7,10.2
            4,{second},Ash,0,0,Open,0,0
            """;

        var made = await Shell.JsonAsync(List(history));

        Assert.Equal("2 1/22, 3 6/20, 4 2/9", Stations);
        Assert.Empty(made["setAside"]!.AsArray());
        Assert.Contains("--stock-history", (string?)made["next"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task One_history_gives_both_the_city_and_its_demand()
    {
        var rows = Enumerable.Range(0, 4).Select(poll => $"2020-01-14 08:{poll}0,7,45.5,10.2,20,{9 - 2 * poll}\n");

        await Shell.JsonAsync(List("time,id,lat,lon,capacity,bikes\n" + string.Concat(rows)));
        var fitted = await Shell.JsonAsync("fit", "--city", Folder, "--stock-history", shell.Scratch("list"));

        Assert.Equal(6, (int)fitted["rentals"]!);
    }

    [Fact]
    public async Task A_history_may_be_larger_than_any_list()
    {
        var note = new string('x', 250);
        var rows = Enumerable
            .Range(0, 70_000)
            .Select(row => $"{1_600_000_000 + row},{row % 2},45.5,10.2,{row % 9},3,{note}\n");

        await Shell.JsonAsync(List("time,id,lat,lon,bikes,free,note\n" + string.Concat(rows)));

        Assert.Equal("0 5/8, 1 6/9", Stations);
    }

    [Fact]
    public async Task An_update_follows_the_options_that_made_the_city()
    {
        const string First = "k,n,lat,lon,city\na,Duomo,45.5,10.2,B\nr,Rack 1,45.5,10.2,B\nv,Arena,45.5,10.3,V\n";
        const string Later =
            $"{First}b,Parco,45.5,10.2,B\ns,Rack 2,45.5,10.2,B\nm,Lago,45.5,10.2,M\nt,Test,45.5,10.2,B";
        string[] options = ["--columns", "id=k,name=n", "--default-stands", "8", "--zone", "B", "--exclude", "rack"];

        await Shell.JsonAsync([.. List(First), .. options]);
        await Shell.JsonAsync([.. List(Later), "--update"]);
        Assert.Equal("a 4/8, b 4/8, t 4/8", Stations);

        await Shell.JsonAsync([.. List(Later), "--update", "--exclude", "test"]);
        await Shell.JsonAsync([.. List($"{Later}\nu,Test 2,45.6,10.2,B\nx,Rack 3,45.6,10.2,B"), "--update"]);
        Assert.Equal("a 4/8, b 4/8, t 4/8", Stations);

        await Shell.JsonAsync([.. List("id,name,lat,lon,zone\na,Duomo,45.5,10.2,B\nb,Parco,45.5,10.2,B"), "--update"]);
        Assert.Equal("a 4/8, b 4/8", Stations);

        await Shell.JsonAsync([.. List(Header + Brescia), "--force"]);
        await Shell.JsonAsync([.. List($"{Header}{Brescia}r,Rack 1,45.5,10.2,2"), "--update"]);
        Assert.EndsWith("r 1/2", Stations, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_update_keeps_an_excluded_station_that_the_operator_has_put_back()
    {
        string[] arguments = [.. List($"{Header}{Brescia}r,Rack 1,45.5,10.2,2"), "--exclude", "rack"];
        await Shell.JsonAsync(arguments);
        File.AppendAllText(Path.Combine(Folder, "stations.csv"), "r,Rack 1,45.5,10.2,2,1\n");

        await Shell.JsonAsync([.. arguments, "--update"]);

        Assert.EndsWith("r 1/2", Stations, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_service_follows_the_options_that_made_the_city()
    {
        await Shell.JsonAsync([.. List(Header + Brescia), "--default-stands", "8", "--exclude", "rack"]);
        var feed = new StationImport();
        foreach (var name in new[] { "a", "b", "c", "rack", "new" })
            feed.Offer(name, place: name, name, new Position(45.5, 10.2), stands: 0, bikes: 1, zone: null, aliases: []);

        var merged = MergedCity
            .Read(Folder, needsDemand: false, NullLogger.Instance)
            .WithStationsOf(feed, NullLogger.Instance);

        Assert.Equal(
            ["a 10", "b 10", "c 10", "new 8"],
            merged.Served.City.Stations.Select(station => $"{station.Id} {station.Capacity}")
        );
    }

    [Fact]
    public async Task A_station_listed_twice_is_one_in_whatever_order_the_rows_come()
    {
        const string Again = "a2,DUOMO,45.54001,10.22,10\n";
        const string Namesake = "far,Duomo,45.6,10.22,10\n";

        await Shell.JsonAsync(List(Header + Brescia + Again + Namesake));
        await Shell.JsonAsync([.. List(Header + Again + Brescia + Namesake), "--update"]);

        Assert.Equal("a=a2 5/10, b 5/10, c 5/10, far 5/10", Stations);
    }

    [Theory]
    [InlineData("a,A,41.9,87.6,10,,\nb,B,41.91,87.6,10,,", "the signs of the positions")]
    [InlineData("a,A,45.5,10.2,10,,1\nb,B,45.6,10.2,10,,3", "count as in service: \"1\" (1), \"3\" (1)")]
    [InlineData("a,A,45.5,10.2,9,,\nb,B,45.6,10.2,9,,\nc,New A,45.5,10.2,9,,\nd,B,45.6,10.2,8,,", "listed twice")]
    [InlineData("a,A,45.5,10.2,1004,999,", "\"unknown\"")]
    public async Task A_list_that_is_probably_wrong_gives_a_warning(string rows, string warning) =>
        Assert.Contains(
            warning,
            await WarningsAsync(List($"id,name,lat,lon,capacity,free,status\n{rows}")),
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_system_is_closed_even_if_a_late_rider_has_returned_a_bike()
    {
        const string Locked = "'num_bikes_available':0,'num_bikes_disabled':3,'num_docks_available':5";

        await Shell.JsonAsync(Feed(Locked, Locked, Locked, Locked, "'num_bikes_available':1,'num_docks_available':5"));

        Assert.Equal("0 3/8, 1 3/8, 2 3/8, 3 3/8, 4 1/6", Stations);
    }

    [Fact]
    public async Task A_history_may_have_no_header()
    {
        var history = List("2020-01-14 09:00,7,45.5,10.2,9,4\n2020-01-14 08:00,7,45.5,10.2,9,1");

        await Shell.JsonAsync([.. history, "--columns", "time=1,id=2,lat=3,lon=4,capacity=5,bikes=6"]);

        Assert.Equal("7 4/9", Stations);
    }

    [Fact]
    public async Task Accents_match_however_they_are_stored()
    {
        var list =
            "id,name,lat,lon,capacity,city\na,A,45.5,10.2,10,Cantu\u0300\nb,Co\u0302te\u0301 Sud,45.6,10.2,10,Cantù";

        await Shell.JsonAsync([.. List(list), "--zone", "Cantù", "--exclude", "Côté"]);

        Assert.Equal("a 5/10", Stations);
    }

    [Fact]
    public async Task Racks_are_named_and_can_be_left_out()
    {
        var list = Header + "a,Race Track,45.5,10.2,10\nr,Rack - Via Po,45.5,10.2,2\ns,Via Adda rack,45.5,10.2,2";

        Assert.Contains("--exclude \"Rack\"", await WarningsAsync(List(list)), StringComparison.Ordinal);
        Assert.Empty(await WarningsAsync([.. List(list), "--force", "--exclude", "Rack"]));
        Assert.Equal("a 5/10", Stations);
    }

    [Fact]
    public async Task Free_docks_that_mean_unknown_give_usual_stands_and_a_warning()
    {
        var feed = Feed(
            "'num_bikes_available':4,'num_docks_available':999",
            "'num_bikes_available':30,'num_docks_available':9999"
        );

        Assert.Contains("--default-stands", await WarningsAsync(feed), StringComparison.Ordinal);
        Assert.Equal("0 4/20, 1 30/30", Stations);
    }

    [Theory]
    [InlineData("'num_bikes_available':0,'is_renting':false", "0 3/8, 1 2/7")]
    [InlineData("'num_bikes_available':1", "0 0/8, 1 1/8")]
    public async Task Disabled_bikes_count_only_while_the_whole_system_is_closed(string second, string expected)
    {
        await Shell.JsonAsync(
            Feed(
                "'num_bikes_available':0,'is_renting':false,'num_bikes_disabled':3,'num_docks_available':5",
                $"{second},'num_bikes_disabled':2,'num_docks_available':5"
            )
        );

        Assert.Equal(expected, Stations);
    }

    [Fact]
    public async Task A_feeds_own_status_sets_a_station_aside()
    {
        const string Counts = "'num_bikes_available':1,'num_docks_available':5";

        await Shell.JsonAsync(
            Feed(
                $"{Counts},'status':'IN_SERVICE'",
                $"{Counts},'status':'PLANNED'",
                $"{Counts},'station_status':'retired'"
            )
        );

        Assert.Equal("0 1/6", Stations);
    }

    [Theory]
    [InlineData("Status", "In Service", "Not In Service", "a 5/10")]
    [InlineData("État", "Ouverte", "Fermée", "a 5/10")]
    [InlineData("Status", "No faults", "Temporarily closed for roadworks", "a 5/10")]
    [InlineData("Status", "Close to full", "Removed 2019", "a 5/10")]
    [InlineData("is_retired", "false", "true", "a 5/10")]
    [InlineData("bikes", "３", "NA", "a 3/10, b 5/10")]
    [InlineData("active", "1", "0", "a 5/10")]
    [InlineData("status", "CLOSED", "CLOSED", "a 5/10, b 5/10")]
    [InlineData("Old station ID", "17", "18; 19", "a=17 5/10, b=18=19 5/10")]
    [InlineData("Former number", "none yet", "none yet", "a 5/10, b 5/10")]
    public async Task A_column_of_statuses_or_former_ids_is_used(
        string column,
        string first,
        string second,
        string expected
    )
    {
        await Shell.JsonAsync(List($"id,lat,lon,capacity,{column}\na,45.5,10.2,10,{first}\nb,45.6,10.2,10,{second}"));

        Assert.Equal(expected, Stations);
    }

    [Fact]
    public async Task A_feed_without_stands_needs_a_default()
    {
        var feed = Feed("'num_bikes_available':4", "'num_bikes_available':14");

        Assert.Contains("--default-stands", await RefusalAsync(feed), StringComparison.Ordinal);
        await Shell.JsonAsync([.. feed, "--default-stands", "12"]);
        Assert.Equal("0 4/12, 1 14/14", Stations);
    }

    [Theory]
    [InlineData("id,lat,lon\n7,45.5,10.2", "--default-stands", "12")]
    [InlineData("k,n,e,t\n7,45.5,10.2,12", "--columns", "id=k,lat=n,lon=e,capacity=t")]
    [InlineData("7,45.5,10.2,12", "--columns", "id=1,lat=2,lon=3,capacity=4")]
    [InlineData("k,lat,lon,t\n7,45.5,10.2,12", "--columns", "id=k, capacity=t")]
    [InlineData(
        "started_at,ended_at,start_station_id,end_station_id,start_lat,start_lng,end_lat,end_lng\n"
            + "2024-01-02 08:00,2024-01-02 08:09,7,,45.5,10.2,45.6,10.3",
        "--default-stands",
        "12"
    )]
    public async Task A_refusal_names_the_option_that_reads_the_list(string list, string option, string value)
    {
        Assert.Contains(option, await RefusalAsync(List(list)), StringComparison.Ordinal);
        await Shell.JsonAsync([.. List(list), option, value]);
        Assert.Equal("7 6/12", Stations);
    }

    [Theory]
    [InlineData("[{'number':7,'position':{'lat':45.5,'lng':10.2},'bike_stands':9,'available_bikes':4}]")]
    [InlineData(
        "[{'number':7,'position':{'latitude':45.5,'longitude':10.2},"
            + "'totalStands':{'availabilities':{'bikes':4,'stands':5},'capacity':9}}]"
    )]
    [InlineData(
        "{'network':{'id':'n','location':{'latitude':45,'longitude':10},'stations':"
            + "[{'id':'7','latitude':45.5,'longitude':10.2,'free_bikes':4,'empty_slots':5}]}}"
    )]
    [InlineData(
        "[{'id':'7','commonName':'A','lat':45.5,'lon':10.2,"
            + "'additionalProperties':[{'key':'NbBikes','value':'4'},{'key':'NbDocks','value':'9'}]}]"
    )]
    [InlineData("{'features':[{'geometry':{'coordinates':[10.2,45.5]},'properties':{'id':7,'docks':9,'bikes':4}}]}")]
    [InlineData(
        "<stations><station><id>7</id><lat>45.5</lat><long>10.2</long>"
            + "<nbBikes>4</nbBikes><nbDocks>9</nbDocks></station></stations>"
    )]
    [InlineData(
        "<markers><city uid='1' lat='45' lng='10' name='B'>"
            + "<place uid='7' lat='45.5' lng='10.2' spot='1' bikes='4' bike_racks='9'/>"
            + "<place uid='8' lat='45.5' lng='10.2' spot='0' bikes='1' bike_racks='0'/></city></markers>"
    )]
    [InlineData("{'id':7,'lat':45.5,'lon':10.2,'docks':9,'bikes':4}\n{'id':8,'lat':0,'lon':0,'docks':9,'bikes':4}")]
    public async Task A_list_may_be_JSON_or_XML(string list)
    {
        await Shell.JsonAsync(List(list.Replace('\'', '"')));

        Assert.Equal("7 4/9", Stations);
    }

    [Theory]
    [InlineData("[{\"id\":7,", "cut short")]
    [InlineData("<stations><station>", "cut short")]
    [InlineData("{\"error\":\"no key\"}", "no list of stations")]
    public async Task JSON_or_XML_without_stations_is_refused(string list, string cause) =>
        Assert.Contains(cause, await RefusalAsync(List(list)), StringComparison.Ordinal);

    public void Dispose() => shell.Dispose();

    private static async Task<string> RefusalAsync(string[] arguments)
    {
        var ran = await Shell.RunAsync(arguments);
        Assert.Equal(2, ran.Status);
        return ran.Error;
    }

    private static async Task<string> WarningsAsync(string[] arguments)
    {
        var made = await Shell.JsonAsync(arguments);
        return string.Concat(made["warnings"]!.AsArray().Select(warning => (string?)warning));
    }

    private string Save(string name, string text)
    {
        File.WriteAllText(shell.Scratch(name), text);
        return shell.Scratch(name);
    }

    private string[] List(string text) =>
        ["init", Folder, "--stations", Save("list", text), "--time-zone", "Europe/Rome"];

    /// <summary>A feed that states no capacities, with a station for each set of status fields.</summary>
    private string[] Feed(params string[] statuses)
    {
        void SaveRows(string name, IEnumerable<string> rows)
        {
            var objects = rows.Select((fields, id) => $"{{'station_id':'{id}',{fields}}}");
            Save(name, ("{'data':{'stations':[" + string.Join(',', objects) + "]}}").Replace('\'', '"'));
        }

        SaveRows("station_information.json", statuses.Select(_ => "'lat':45.5,'lon':10.2"));
        SaveRows("station_status.json", statuses);
        return ["init", Folder, "--gbfs", shell.Scratch(""), "--time-zone", "Europe/Rome"];
    }
}
