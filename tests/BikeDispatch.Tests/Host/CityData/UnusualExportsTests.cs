using System.Text;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Tests.Host.Cli;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class UnusualExportsTests : IDisposable
{
    private const string Times = "2025-03-17 08:00:05,2025-03-17 08:10:05";
    private const string JsonTrip =
        """{"user":"secret \"}","start":{"time":{"$date":"2025-03-17T07:00:05Z"},"station":1},"""
        + """ "track":[{"at":1}],"duration_sec":600,"end_station":2}""";

    private readonly ScratchCity city = new();

    public UnusualExportsTests() => NameStations("Elm", "Oak");

    public void Dispose() => city.Dispose();

    [Theory]
    [InlineData($"{JsonTrip}\r\n\r\n{JsonTrip}\r\n")]
    [InlineData($"[\n{JsonTrip},{JsonTrip}]")]
    public void JSON_objects_are_rows(string text) => Assert.Equal("1>2 600, 1>2 600", Read(text));

    [Theory]
    [InlineData($"{JsonTrip}\n{{\"user\":\"secret\",", "line 2: this is not a whole, valid JSON object")]
    [InlineData("""{"user":"secret","when":"2025-03-17"}""", "among \"user\", \"when\"")]
    [InlineData($"// export\n{JsonTrip}\n{JsonTrip}", "a comment above its JSON")]
    [InlineData("secret,1984,f\n", "has no header")]
    [InlineData("secret,Elm,Oak,8:00,8:05\n", "has no header")]
    [InlineData("secret;Elm;Oak;17 March 8h05\nAnna;Oak;Elm;17 March 9h10\n", "has no header")]
    [InlineData("secret,Elm,NULL\nAnna,Oak,1984\n", "has no header")]
    [InlineData($"t0,t1,a,b,user\n{Times},1,2,secret\n", "among \"t0\", \"t1\"")]
    [InlineData($"secret,{Times},1,2\n", "start=1,end=2,from=3,to=4")]
    [InlineData($"start,end,from,to,user\n{Times},1,2,\"secret\n", "line 2: a quote")]
    [InlineData($"start,end,from,to,user\n{Times},8,9,a\n2025-03-17 08:00,secret,\n", "cannot be read (first: line 3)")]
    [InlineData("Departure,Return,Departure station,Return station\n", "has no trip")]
    public void A_refusal_gives_the_cause_and_no_riders_data(string text, string cause)
    {
        var message = Refusal(() => Read(text));
        Assert.Contains(cause, message);
        Assert.DoesNotContain("secret", message);
    }

    [Fact]
    public void Columns_by_position_do_not_make_a_riders_row_the_header() =>
        Assert.DoesNotContain(
            "secret",
            Refusal(() => Read("secret,noon,later,Elm,Oak\n", "start=2,end=3,from=4,to=5"))
        );

    [Theory]
    [InlineData("paused,ridden", true)]
    [InlineData("pause duration,ridden", true)]
    [InlineData("paused", false)]
    public void A_pause_is_not_taken_for_the_duration(string names, bool hasDuration)
    {
        // Rides of 20 minutes, of which every third crosses the hour.
        var rows = Enumerable
            .Range(0, 150)
            .Select(row =>
                $"2025-03-17 8:00,2025-03-17 {(row % 3 == 0 ? 9 : 8)}:00,1,2,00:{10 + row % 7}"
                + (hasDuration ? $",20:0{row % 7}" : "")
            );

        var trips = Read($"start,end,from,to,{names}\n{string.Join('\n', rows)}");

        Assert.StartsWith(hasDuration ? "1>2 1200, 1>2 1201" : "1>2 3600, 1>2 0", trips);
    }

    [Fact]
    public void A_row_without_a_duration_keeps_its_rounded_end() =>
        Assert.Equal(
            "1>2 610, 2>1 3600",
            Read(
                "start,end,from,to,duration\n2025-03-17 8:00,2025-03-17 8:00,1,2,10:10\n"
                    + "2025-03-17 8:00,2025-03-17 9:00,2,1,"
            )
        );

    [Fact]
    public void A_suffix_at_the_end_station_alone_is_warned_of()
    {
        Assert.Equal("1>2 600", Read($"{TripHeader}{Times},1,2City"));
        Assert.Contains("#City", Assert.Single(city.Warnings));
    }

    [Fact]
    public async Task A_weather_file_is_read_in_the_encoding_that_is_given()
    {
        var trips = city.Write("trips.csv", $"{TripHeader}{Times},1,2");
        var weather = city.Write("weather.csv", Encode(949, "date,강수량\n2025-03-17,4.2\n"));

        var report = await Shell.JsonAsync(
            "fit",
            "--city",
            city.Folder,
            "--trips",
            trips,
            "--weather",
            weather,
            "--weather-column",
            "강수량",
            "--encoding",
            "cp949"
        );

        Assert.Equal("rainy", (string?)report["types"]![0]!["weather"]);
    }

    [Fact]
    public void Trips_given_as_counts_show_no_riders_data() =>
        Assert.DoesNotContain("secret", Refusal(() => ReadCounts($"secret,{Times},1,2\n")));

    [Theory]
    [InlineData("start name,end name,endStationPriority_id", "Elm,Oak,0", "Elm,Gone,1")]
    [InlineData("start name,end name,end station rank id", "Elm,Oak,2", "Elm,Gone,1")]
    [InlineData("start name,end name,start station rank id,end station rank id", "Elm,Oak,0,0", "Elm,Gone,2,1")]
    public void A_column_that_only_looks_like_ids_is_not_used(string header, string first, string second) =>
        Assert.Equal("1>2 600, 1>? 600", Read($"start time,end time,{header}\n{Times},{first}\n{Times},{second}"));

    [Theory]
    [InlineData("Duration (sec.)", "610", "900")]
    [InlineData("anything", "00:10:10", "00:15:00")]
    public void Rounded_times_take_the_true_duration(string name, string first, string second)
    {
        var text =
            $"start,end,from,to,{name}\n2025-03-17 8:00,2025-03-17 8:00,1,1,{first}\n"
            + $"2025-03-17 8:00,2025-03-17 9:00,2,1,{second}";
        Assert.Equal("1>1 610, 2>1 900", Read(text));
        Assert.Contains("rounded", Assert.Single(city.Warnings));
    }

    [Theory]
    [InlineData(',', "duration_sec", "600", "1,200", 600, 1200)]
    [InlineData(',', "duration", "1,500", "1,200", 1500, 1200)]
    [InlineData(';', "duration_sec", "600", "1.200", 600, 1200)]
    [InlineData(';', "duration_sec", "600", "1,200", 600, 1200)]
    [InlineData(',', "duration", "600 s", "1,200 s", 600, 1200)]
    [InlineData(',', "duration_sec", "600", "512.125", 600, 512)]
    [InlineData(',', "duration_ms", "600,000", "1,200,000", 600, 1200)]
    [InlineData(',', "duration_min", "12,500", "1,200", 750, 72)]
    [InlineData(',', "duration_sec", "600,25", "1,200", 600, 1)]
    [InlineData(',', "duration_min", "10", "1.200", 600, 72)]
    public void A_duration_may_have_a_thousands_mark(
        char separator,
        string name,
        string first,
        string second,
        int firstSeconds,
        int secondSeconds
    )
    {
        var text = $"start|from|to|{name}\n2025-03-17 8:01|1|2|\"{first}\"\n2025-03-17 8:02|2|1|\"{second}\"";
        Assert.Equal($"1>2 {firstSeconds}, 2>1 {secondSeconds}", Read(text.Replace('|', separator)));
    }

    [Theory]
    [InlineData("duration", "0:45", "0:30")]
    [InlineData("offset", "+01:00", "+01:00")]
    public void Rounded_times_stand_if_no_column_is_more_exact(string name, string first, string second)
    {
        var text =
            $"start,end,from,to,{name}\n2025-03-17 8:00,2025-03-17 8:45,1,2,{first}\n"
            + $"2025-03-17 8:15,2025-03-17 8:45,2,1,{second}";
        Assert.Equal("1>2 2700, 2>1 1800", Read(text));
    }

    [Fact]
    public async Task Trips_that_are_left_out_are_warned_of_beside_JSON_output()
    {
        var trips = city.Write("trips.csv", $"{TripHeader}{Times},1,2\nsoon,later,1,2\n{Times},1,9");

        var ran = await Shell.RunAsync("fit", "--city", city.Folder, "--trips", trips, "--json");

        Assert.Contains("1 of 3 rows are left out", ran.Error);
        Assert.Contains("only one known end", ran.Error);
    }

    [Fact]
    public void A_negative_id_is_no_station() => Assert.Equal("2>? 600", Read($"{TripHeader}{Times},2,-1"));

    [Fact]
    public void A_time_of_day_is_not_taken_for_a_duration() =>
        Assert.Equal("1>2 3600", Read("start,end,from,to,billed\n2025-03-17 8:00,2025-03-17 9:00,1,2,09:12:00"));

    [Theory]
    [InlineData("Elm", "Oak", "0001 Elm,0002 - Oak")]
    [InlineData("Elm", "Oak", "Elm (1),Oak #2")]
    [InlineData("Elm", "Oak", "71 Elm,72 Oak")]
    [InlineData("Elm", "Oak", "1City,2City")]
    [InlineData("101. Elm", "102. Oak", "Elm,Oak")]
    [InlineData("Bike2.0_Elm", "Bike2.0_Oak", "Elm,Oak")]
    public void Decorated_ids_and_names_are_joined(string first, string second, string cells)
    {
        NameStations(first, second);
        Assert.Equal("1>2 600", Read($"{TripHeader}{Times},{cells}"));
    }

    [Fact]
    public void A_house_number_is_an_id_only_in_a_column_of_ids_and_names()
    {
        Assert.Equal("1>2 600, 1>? 600", Read($"{TripHeader}{Times},Elm,Oak\n{Times},Elm,2 High Street"));
        Assert.Equal("1>2 600, 1>2 600", Read($"{TripHeader}{Times},1 Elm,2 Oak\n{Times},1 Elm,2 High Street"));
    }

    [Fact]
    public void An_id_with_a_prefix_is_not_used_if_the_names_disagree() =>
        Assert.Equal(
            "1>2 600, 1>? 600",
            Read($"start,end,from,to id,to name\n{Times},1,ST-1,Oak\n{Times},1,ST-2,Gone")
        );

    [Theory]
    [InlineData("")]
    [InlineData("Report of 2025-03-31\n")]
    [InlineData("a,b,c,d\n")]
    public void Columns_can_be_given_by_position(string above) =>
        Assert.Equal("1>2 600, 2>1 600", Read($"{above}{Times},1,2\n{Times},2,1", "start=1,end=2,from=3,to=4"));

    [Theory]
    [InlineData("sno,at,left,room\n1,2025-03-17 08:00,3,4", "time=at,station=sno,bikes=left,free=room")]
    [InlineData("sno,d,h,bikes,room\n1,2025-03-17,08:00,3,4", "time=d+h,station=sno,free=room")]
    [InlineData("1,2025-03-17 08:00,3,4", "station=1,time=2,bikes=3,free=4")]
    public void The_columns_of_counts_can_be_named(string text, string columns)
    {
        Assert.Contains("--columns \"time=", Refusal(() => ReadCounts(text)));
        Assert.Equal("07:00 3/4", ReadCounts(text, columns));
    }

    [Theory]
    [InlineData("KR", 949, "소나무 앞")]
    [InlineData("TW", 950, "松樹公園")]
    [InlineData("PL", 1250, "Łąkowa")]
    [InlineData("UA", 1251, "Ніжинська")]
    public void The_country_gives_the_code_page_however_late_it_shows(string country, int codePage, string name)
    {
        city.Write("city.json", Settings.Replace("\"IT\"", $"\"{country}\""));
        NameStations("Elm", name);
        var text = $"{TripHeader}{new string('\n', Limits.BufferBytes - 95)}{Times},Elm,{name}\n";

        Assert.Equal("1>2 600", Read(text));
        Assert.DoesNotContain(city.Warnings, warning => warning.Contains("UTF-8"));
        Assert.Equal("1>2 600", Read(Encode(codePage, text), columns: ""));
        Assert.Contains(city.Warnings, warning => warning.Contains($"cp{codePage}"));
    }

    [Theory]
    [InlineData("JP")]
    [InlineData("KR")]
    public void A_western_accent_does_not_hide_a_separator(string country)
    {
        city.Write("city.json", Settings.Replace("\"IT\"", $"\"{country}\""));
        Assert.Equal("1>2 600", Read(Encode(1252, $"bike,{TripHeader}Café,{Times},1,2"), columns: ""));
    }

    [Theory]
    [InlineData("--time-zone", "Asia/Seoul")]
    [InlineData("--time-zone", "Europe/Rome", "--encoding", "euc-kr")]
    public async Task Init_reads_a_list_in_a_code_page(params string[] options)
    {
        var list = city.Write(
            "list.csv",
            Encode(949, "대여소번호,대여소명,위도,경도,거치대수\n5,소나무 앞,37.5,127.0,12\n")
        );
        var folder = Path.Combine(city.Folder, "new");
        await Shell.JsonAsync(["init", folder, "--stations", list, .. options]);
        Assert.Contains("5,소나무 앞,", File.ReadAllText(Path.Combine(folder, "stations.csv")));
    }

    [Fact]
    public async Task Fit_takes_an_encoding_and_refuses_an_unknown_one()
    {
        var trips = city.Write("trips.csv", Encode(950, $"{TripHeader}{Times},松樹,2"));
        var report = await Shell.JsonAsync("fit", "--inspect", "--trips", trips, "--encoding", "big5");
        Assert.Equal("松樹", (string?)report["firstRow"]!["startStation"]);
        Assert.Contains("--encoding", Refusal(() => EncodingChoice.ParseOption("cp9999")));
    }

    private static byte[] Encode(int codePage, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text);

    private void NameStations(string first, string second) =>
        city.Write(
            "stations.csv",
            $"id,name,lat,lon,capacity,bikes\n1,{first},45.51,10.2,9,4\n2,{second},45.52,10.2,9,4"
        );

    private TripFormat FormatWith(string columns) =>
        TripFormat.Of(city.Open().City) with
        {
            Columns = ColumnRoles.Parse([columns]),
        };

    private string Read(string text, string columns = "") => Read(Encoding.UTF8.GetBytes(text), columns);

    /// <summary>Each trip as its stations' ids and its seconds.</summary>
    private string Read(byte[] bytes, string columns)
    {
        static string IdOf(int station) => station == Trip.UnknownStation ? "?" : $"{station + 1}";

        List<Trip> trips = [];
        var exports = new TripExports(city.Open().City, trips.Add, TestContext.Current.CancellationToken);
        exports.Read([city.Write("trips.csv", bytes)], FormatWith(columns), new TestLog(city.Warnings.Add));
        return string.Join(
            ", ",
            trips.Select(trip => $"{IdOf(trip.From)}>{IdOf(trip.To)} {trip.EndedAt - trip.StartedAt}")
        );
    }

    private string ReadCounts(string text, string columns = "")
    {
        var read = StockHistory.Read(
            [city.Write("counts.csv", text)],
            city.Open().City,
            FormatWith(columns),
            TestLog.Failing,
            TestContext.Current.CancellationToken
        );
        var count = Assert.Single(read.History.Stations().SelectMany(station => station.Readings));
        return $"{count.At.ToInstant():HH:mm} {count.Bikes}/{count.FreeStands}";
    }
}
