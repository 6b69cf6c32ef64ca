using System.CommandLine;
using System.Text.Json.Nodes;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Formats;
using BikeDispatch.Time;
using NodaTime;
using static BikeDispatch.Tests.Host.CityData.ScratchCity;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class TripExportsTests : IDisposable
{
    private const string Times = "2025-03-17 08:00:00,2025-03-17 08:10:00";
    private const string Row = $"{Times},007,b\n";

    private static readonly Moment Eight = Moment.Of(Instant.FromUtc(2025, 3, 17, 7, 0));
    private static readonly Trip Ride = new(Eight, Eight + 600, 0, 1);

    private readonly ScratchCity city = new();
    private readonly TripOptions options = new();
    private readonly StringWriter output = new();
    private readonly List<Trip> trips = [];

    [Theory]
    [InlineData(
        "start_date,emplacement_pk_start,end_date,emplacement_pk_end,duration_sec",
        "2025-03-17 08:00,7,2025-03-17 08:10,b,600"
    )]
    [InlineData(
        "STARTSTATIONARRONDISSEMENT,STARTSTATIONNAME,ENDSTATIONNAME,STARTTIMEMS,ENDTIMEMS",
        "Duomo,UNIVERSITA,Duomo,1742194800123,1742195400456"
    )]
    [InlineData(
        "fecha;trip_minutes;unlock_date;locktype;lock_date;dock_unlock;station_unlock;station_lock",
        "2025-03-17;10;2025-03-17T08:00:00;S;2025-03-17T08:10:00;b;7.0;b"
    )]
    [InlineData(
        "Edad_Usuario,Ciclo_Estacion_Retiro,Fecha_Retiro,Hora_Retiro,Ciclo_EstacionArribo,Fecha Arribo,Hora_Arribo",
        "30,007,17/03/2025,8:00:00,b,17/03/2025,8:10:00 a. m."
    )]
    [InlineData(
        "started_at,ended_at,start_station_description,start_station_id,end_station_id",
        "2025-03-17 07:00:00.123000+00:00,2025-03-17 07:10:00+00:00,Duomo,7,b"
    )]
    [InlineData("Rental Id,Start time,End time,Rental place,Return place", $"b,{Times},Università,Duomo")]
    [InlineData(
        "자전거번호,대여일시,대여 대여소번호,대여거치대,반납일시,반납대여소번호,이용시간(분)",
        "S1,2025-03-17 08:00:00,00007,2,2025-03-17 08:10:00,b,10"
    )]
    [InlineData(
        "Ausleihstation;Rückgabestation;Ausleihzeit;Rückgabezeit",
        "Università;Duomo;17.03.2025 08:00;17.03.2025 08:10"
    )]
    [InlineData("From,To,Departure,Arrival", $"007,b,{Times}")]
    [InlineData("Date,Start time,End time,Origin,Destination", "17 Mar 2025,08:00,08:10,007,b")]
    [InlineData("start date,start time,end date,end time,from,to", "45733,0.333333333,45733,0.340277778,007,b")]
    [InlineData("start_time_utc,end_time_utc,from,to", "20250317070000,20250317071000,007,b")]
    [InlineData("unplug_hourTime,travel_time,idunplug_station,idplug_station", "2025-03-17T07:00:00Z,600,7,b")]
    [InlineData("timestamp,duration,start_station,end_station", "1742194800,10,7,b")]
    [InlineData("start,Duration (ms),from,to", "2025-03-17 08:00,600000,7,b")]
    [InlineData("start,duration,from,to", "2025-03-17 08:00,0:10:00,7,b")]
    [InlineData("start,duration,from,to", "2025-03-17 08:00,9m 60s,7,b")]
    [InlineData("start,end,from id,from name,to id,to name", $"{Times},b,Università,NULL,duomo")]
    public void Each_layout_gives_the_same_trip(string header, string row)
    {
        Read(city.Write("trips.csv", $"Monthly report\n\n{header}\n{row}"));
        Assert.Equal([Ride], trips);
    }

    [Fact]
    public void The_error_for_an_unknown_layout_shows_the_option_that_reads_it()
    {
        var file = city.Write("trips.csv", "when,t0,t1,a,End station\n2025-03-17,08:00,08:10,7,b");
        Assert.Contains("--columns \"start=NAME,end=NAME,from=NAME,to=End station\"", Refusal(() => Read(file)));
        Read(file, "--columns", "start=when+t0,end=t1,from=A");
        Assert.Equal([Ride], trips);
    }

    [Fact]
    public void A_file_without_a_header_is_refused_without_showing_its_rider() =>
        Assert.DoesNotContain("1984", Refusal(() => Read(city.Write("trips.csv", $"{Times},007,b,1984,female"))));

    [Fact]
    public void Every_row_is_used_or_counted_under_a_reason()
    {
        var counts = Read(
            city.Write(
                "trips.csv",
                $"""
                start,end,from,to,user type
                {Times},007,b,member
                {Times},007,,member
                {Times},gone,b,member
                {Times},,,member
                {Times},gone,,member
                {Times},007,b,Maintenance
                {Times},007,North Workshop,member
                2025-03-17 08:00,2025-03-18 08:01,007,b,member
                2025-03-17 08:00,2025-03-17 08:00:59,b,b,member
                2025-03-17 08:00,2025-03-17 07:00,b,b,member
                soon,2025-03-17 07:00,b,b,member
                """
            )
        );
        Assert.Equal([Ride, Ride with { To = Trip.UnknownStation }, Ride with { From = Trip.UnknownStation }], trips);
        Assert.Equal((11, 3, 2), (counts.Rows, counts.Used, counts.UsedAtOneEnd));
        Assert.Equal(
            "noStation unknownStation moveByStaff workshopOrTestStation durationOverDay "
                + "roundTripUnderMinute endBeforeStart timeThatCannotBeRead",
            string.Join(' ', counts.Skipped.Reasons.Select(reason => reason.Key))
        );
    }

    [Fact]
    public void Overlapping_files_count_a_trip_once_and_friends_twice()
    {
        var counts = Read(
            city.Write("a.csv", TripHeader + Row + Row),
            city.Write("b.csv", TripHeader + Row + Row + Row),
            city.Write("c.csv", TripHeader + Row)
        );
        Assert.Equal([Ride, Ride, Ride], trips);
        Assert.Equal(3, counts.Skipped.Count);
    }

    [Fact]
    public void A_column_of_aliases_is_not_taken_for_ids()
    {
        city.Write(
            "stations.csv",
            "id,name,lat,lon,capacity,bikes,aliases\n1,A,45.51,10.21,10,4,2\n2,B,45.52,10.22,8,4,5379.10"
        );
        Read(city.Write("trips.csv", $"{TripHeader}{Times},2,5379.1\n{Times},2,5379.10"));
        Assert.Equal([Ride, Ride], trips);
    }

    [Fact]
    public void An_id_that_stood_elsewhere_is_not_joined()
    {
        const string Here = $"{Times},007,b,45.51,10.21\n";
        var counts = Read(
            city.Write("trips.csv", $"start,end,from,to,start_lat,start_lng\n{Here}{Here}{Times},007,b,45.55,10.21")
        );
        Assert.Equal([Ride, Ride, Ride with { From = Trip.UnknownStation }], trips);
        Assert.Equal("stationThatHasMoved", Assert.Single(counts.OneEndUnknown.Reasons).Key);
    }

    [Theory]
    [InlineData("03/04/2025 12:10", "--country", "IT", 4, true)]
    [InlineData("03/04/2025 12:10", "--country", "ca", 3, true)]
    [InlineData("03/04/2025 12:10", "--date-order", "month-first", 3, false)]
    [InlineData("04/04/2025 00:10", "--country", "US", 4, false)]
    public void The_country_settles_only_the_dates_that_nothing_else_does(
        string end,
        string option,
        string value,
        int month,
        bool said
    )
    {
        Read(city.Write("trips.csv", $"{TripHeader}03/04/2025 12:00,{end},7,b"), option, value);
        Assert.Equal(
            (month, said),
            (
                trips[0].StartedAt.ToInstant().InUtc().Month,
                output.ToString().Contains("taken first", StringComparison.Ordinal)
            )
        );
    }

    [Fact]
    public void A_zip_gives_all_its_months_and_no_other_file()
    {
        var inner = Packed.Zip(
            ("april.csv", Packed.Text(TripHeader + Row.Replace("-03-", "-04-", StringComparison.Ordinal)))
        );
        var counts = Read(
            city.Write(
                "year.zip",
                Packed.Zip(
                    ("__MACOSX/._march.csv", [0, 5, 22, 7]),
                    ("march.csv", Packed.Text(TripHeader + Row)),
                    ("stations.csv", Packed.Text(Stations)),
                    ("more.zip", inner)
                )
            )
        );
        Assert.Equal((2, 2), (counts.Rows, counts.Used));
        Assert.Contains("stations.csv is passed over", output.ToString());
    }

    [Fact]
    public void A_workbook_gives_the_sheet_with_the_trips()
    {
        Read(
            city.Write(
                "trips.xlsx",
                Packed.Workbook(
                    [
                        ["Notes"],
                    ],
                    [
                        ["March"],
                        ["Start", "End", "From", "To"],
                        [new DateTime(2025, 3, 17, 8, 0, 0), new DateTime(2025, 3, 17, 8, 10, 0), 7.0, "b"],
                    ]
                )
            )
        );
        Assert.Equal([Ride], trips);
    }

    [Fact]
    public void Archives_past_a_limit_are_refused()
    {
        var nested = Enumerable
            .Range(0, 3)
            .Aggregate(Packed.Zip(("a.csv", Packed.Text(TripHeader + Row))), (zip, _) => Packed.Zip(("a.zip", zip)));
        Assert.Contains("lies in 3 archives", Refusal(() => Read(city.Write("nested.zip", nested))));
        Assert.Contains(
            "200 times its size",
            Refusal(() => Read(city.Write("large.zip", Packed.Zip(("a.csv", new byte[20 << 20])))))
        );
    }

    [Fact]
    public void Real_exports_are_understood_as_their_index_says()
    {
        using var index = Table.Open(
            InputFile.At(Shell.Shared("data/trip-layouts/index.csv")),
            1 << 20,
            [new Column("file")],
            TestLog.Failing
        );
        string Cell(string name) => index.Text(index.CellOf(new Column(name)));

        Assert.NotEmpty(index.Peek(1));
        while (index.Next())
        {
            using var json = new StringWriter();
            var parsed = Parse([
                Shell.Shared($"data/trip-layouts/{Cell("file")}"),
                "--time-zone",
                Cell("time_zone"),
                "--country",
                Cell("country"),
            ]);
            options.Inspect(parsed, new Terminal(json, output), json: true);
            var report = JsonNode.Parse(json.ToString())!;
            Assert.Equal(
                [
                    Cell("rows"),
                    Cell("first_row_started_local").Replace(' ', 'T'),
                    Cell("first_row_ended_local").Replace(' ', 'T'),
                    Cell("first_row_start_station"),
                    Cell("first_row_end_station"),
                ],
                report["firstRow"]!.AsObject().Select(property => $"{property.Value}").Prepend($"{report["rows"]}")
            );
        }
    }

    public void Dispose()
    {
        city.Dispose();
        output.Dispose();
    }

    private ParseResult Parse(string[] args)
    {
        var command = new Command("fit");
        options.AddTo(command);
        return command.Parse(["--trips", .. args]);
    }

    private TripCounts Read(params string[] args) =>
        options.Read(
            Parse(args),
            city.Open().City,
            new Terminal(output, output),
            trips.Add,
            TestContext.Current.CancellationToken
        );
}
