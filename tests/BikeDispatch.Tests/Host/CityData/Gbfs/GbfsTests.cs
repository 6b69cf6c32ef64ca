using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Formats;
using BikeDispatch.Tests.Host.CityData.Import;
using BikeDispatch.Tests.Host.Cli;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Tests.Host.CityData.Gbfs;

public class GbfsTests
{
    [Theory]
    [InlineData("1700000000", 1700000000L)]
    [InlineData("\"1700000000000\"", 1700000000L)]
    [InlineData("\"2023-11-14T23:13:20.123456789+01:00\"", 1700000000L)]
    [InlineData("-62135596800", null)]
    [InlineData("86400", null)]
    [InlineData("\"soon\"", null)]
    public void A_time_is_read_or_unknown(string json, long? seconds) =>
        Assert.Equal(
            seconds,
            GbfsDocument.Parse("f", $$"""{"data":{},"lastUpdatedOther":{{json}} }""").LastUpdated?.ToUnixTimeSeconds()
        );

    [Fact]
    public void Each_faulty_row_is_set_aside_and_the_rest_load()
    {
        var information = InformationRow.Parse(
            Stations(
                """
                {"station_id":1862008701134683118,"name":[{"text":"Duomo"}],"short_name":"5379.10",
                 "lat":45.5,"lon":10.2,"capacity":4},
                {"station_id":"007","name":[],"lat":"45.51","lon":10.2,"capacity":0},
                {"station_id":"007","lat":45.5,"lon":10.2},{"station_id":null},7,
                {"station_id":"zero","lat":0,"lon":0,"capacity":9},{"station_id":"far","lat":48,"lon":2,"capacity":9},
                {"station_id":"minus","lat":45.5,"lon":10.2,"capacity":9},
                {"station_id":"gone","lat":45.5,"lon":10.2,"capacity":9},
                {"station_id":"mute","lat":45.5,"lon":10.2,"capacity":9},
                {"station_id":"area","lat":45.5,"lon":10.2,"is_virtual_station":"true"}
                """
            )
        );
        var status = StatusRow.Parse(
            Stations(
                """
                {"station_id":"1862008701134683118","num_vehicles_available":9,"is_renting":"1",
                 "vehicle_types_available":[{"vehicle_type_id":"bike","count":6},
                                            {"vehicle_type_id":"scooter","count":3}]},
                {"station_id":"007","num_bikes_available":2,"num_docks_available":5,"num_bikes_disabled":1,
                 "is_returning":false},
                {"station_id":"zero","num_bikes_available":1},{"station_id":"far","num_bikes_available":1},
                {"station_id":"area","num_bikes_available":1},
                {"station_id":"minus","num_bikes_available":-1},{"station_id":"gone","is_installed":0},
                {"station_id":"stray"}
                """
            ),
            new HashSet<string> { "scooter" }
        );

        var import = GbfsStationImport.Join(information, status, new Dictionary<string, string?>());

        Assert.Equal([true, false], status.Take(2).Select(row => row.InService));
        Assert.Equal(
            ["1862008701134683118 Duomo 6/4 5379.10", "007 007 2/8 "],
            import.Stations.Select(s => $"{s.Id} {s.Name} {s.Bikes}/{s.Capacity} {string.Concat(s.Aliases)}")
        );
        Assert.Equal(
            "007 repeated id, no usable id, no usable id,zero no usable position,minus unusable count,"
                + "gone not installed,mute no status,area virtual,stray no information,far far from all others",
            string.Join(",", import.Aside.Select(row => $"{row.Id} {row.Reason}"))
        );
    }

    [Theory]
    [InlineData("""{"data":{"feeds":FEEDS}}""")]
    [InlineData("""{"data":{"fr":{"feeds":FEEDS}}}""")]
    public async Task A_feed_is_found_from_its_address(string discovery)
    {
        using var shell = new Shell();
        await using var site = await LoopbackSite.StartAsync(http =>
            http.Response.WriteAsync(
                http.Request.Path.Value switch
                {
                    "/i" => """{"data":{"stations":[{"station_id":"a","lat":59.9,"lon":10.7,"capacity":9}]}}""",
                    "/s" => """{"data":{"stations":[{"station_id":"a","num_bikes_available":7}]}}""",
                    "/y" => """{"data":{"name":"Bysykkel","timezone":"Europe/Oslo"}}""",
                    _ => discovery.Replace(
                        "FEEDS",
                        """
                        [{"name":"station_information","url":"i"},{"name":"station_status","url":"s"},
                         {"name":"system_information","url":"y"}]
                        """,
                        StringComparison.Ordinal
                    ),
                }
            )
        );

        var made = await Shell.JsonAsync("init", shell.Scratch("city"), "--gbfs", $"{site.Url}/gbfs.json");

        Assert.Equal("Bysykkel NO 1 7", $"{made["city"]} {made["country"]} {made["stations"]} {made["bikes"]}");
    }

    [Theory]
    [InlineData(200, "<html>", "is a web page")]
    [InlineData(
        200,
        """{"data":{"feeds":[{"name":"station_information","url":"file:///none.json"}]}}""",
        "no web address"
    )]
    [InlineData(
        200,
        """{"data":{"stations":[],"feeds":[{"name":"station_information","url":"i"}]}}""",
        "lists no station"
    )]
    [InlineData(429, "", "HTTP 429. Try again in 7 s")]
    [InlineData(503, "", "HTTP 503")]
    public async Task A_failing_feed_gives_one_message_and_no_folder(int status, string body, string message)
    {
        using var shell = new Shell();
        await using var site = await LoopbackSite.StartAsync(http =>
        {
            http.Response.StatusCode = status;
            http.Response.Headers.RetryAfter = "7";
            return http.Response.WriteAsync(body);
        });

        var ran = await Shell.RunAsync("init", shell.Scratch("city"), "--gbfs", site.Url);

        Assert.Equal((2, false), (ran.Status, Path.Exists(shell.Scratch("city"))));
        Assert.Contains(message, ran.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_feed_that_hangs_is_given_up()
    {
        await using var site = await LoopbackSite.StartAsync(http => Task.Delay(Timeout.Infinite, http.RequestAborted));
        using var downloader = new Downloader(TimeSpan.FromMilliseconds(50), TimeProvider.System);

        var error = await Assert.ThrowsAsync<InputException>(() =>
            GbfsSource.OpenAsync(site.Url, downloader, NullLogger.Instance, TestContext.Current.CancellationToken)
        );

        Assert.Contains("did not answer", error.Message, StringComparison.Ordinal);
    }

    private static GbfsDocument Stations(string rows) =>
        GbfsDocument.Parse("f", $$"""{"data":{"stations":[{{rows}}]} }""");
}
