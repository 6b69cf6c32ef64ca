using System.Text.Json.Nodes;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Recordings;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.CityData;
using BikeDispatch.Tests.Host.Cli;
using BikeDispatch.Tests.Host.Runtime;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Tests.Host.Storage.Recordings;

/// <summary>The writer holds the journal open throughout, as a running service does.</summary>
public sealed class RecordingTests : IDisposable
{
    private readonly ScratchCity folder = new();
    private readonly Forecast forecast = new Town().Forecast();
    private readonly Database database;
    private readonly DurableDispatcher dispatcher;

    public RecordingTests()
    {
        folder.Write("city.json", CityWriter.Settings(forecast.City.Definition));
        folder.Write("stations.csv", CityWriter.Stations(forecast.City.Definition));
        database = Database.Open(Data);
        var settings = RunningService.SettingsFor(forecast, Data, policy: "none");
        dispatcher = new DurableDispatcher(
            settings.City,
            database,
            settings.Dispatch,
            settings.Storage,
            settings.Time,
            NullLogger<DurableDispatcher>.Instance
        );
    }

    private string Data => Path.Combine(folder.Folder, "data");

    public void Dispose()
    {
        database.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("07:11", 9, 0)]
    [InlineData("07:14", 9, 0)]
    [InlineData("07:14", 8, -1)]
    [InlineData("07:14", 10, 1)]
    [InlineData("07:14", 5, 0)]
    public void A_vans_move_is_left_out_whether_the_station_shows_it_before_or_after_the_driver(
        string shownAt,
        int bikes,
        int riders
    )
    {
        Message[] messages =
        [
            TestMessages.Status("06:00", "A", 5),
            TestMessages.Start(),
            TestMessages.Van("07:09", VanEventType.Arrived, "A", 5),
            TestMessages.Van("07:13", VanEventType.Finished, "A", 1),
            TestMessages.Status(shownAt, "A", bikes),
            TestMessages.Status("08:00", "A", bikes - 2),
        ];
        Record([.. messages.OrderBy(message => message.At)]);

        var requests = Requests();
        Assert.Equal(2 + Math.Max(0, -riders), requests.Count(request => request.From == 0));
        Assert.Equal(Math.Max(0, riders), requests.Count(request => request.To == 0));
    }

    [Theory]
    [InlineData("departed", "B", 1, 0)]
    [InlineData("arrived", "B", 1, 0)]
    [InlineData("shiftEnded", "depot", 1, 0)]
    [InlineData("shiftEnded", "depot", 0, 1)]
    public void Leaving_a_stop_without_finishing_it_is_the_vans_move(string type, string place, int load, int kept)
    {
        Record(
            TestMessages.Status("06:00", "A", 5),
            TestMessages.Start(),
            TestMessages.Van("07:09", VanEventType.Arrived, "A", 5),
            TestMessages.Status("07:12", "A", 9),
            TestMessages.Van("07:20", WireName<VanEventType>.Values[type], place, load) with
            {
                Kept = kept,
            }
        );

        Assert.Empty(Requests());
    }

    [Fact]
    public void A_corrected_load_moves_nothing_and_does_not_end_the_stop()
    {
        Record(
            TestMessages.Status("06:00", "A", 5),
            TestMessages.Start(),
            TestMessages.Van("07:09", VanEventType.Arrived, "A", 5),
            TestMessages.Status("07:10", "A", 7),
            TestMessages.Van("07:11", VanEventType.Corrected, "A", 8),
            TestMessages.Van("07:13", VanEventType.Departed, "B", 6)
        );

        Assert.Empty(Requests());
    }

    [Fact]
    public async Task A_study_replays_the_journals_days_from_their_own_stock()
    {
        for (var day = 0; day < 4; day++)
        {
            Record(
                Status("00:00", day, "A", 1),
                Status("00:00", day, "B", 4),
                Status("08:00", day, "A", 0),
                Status("08:10", day, "B", 5),
                Status("11:50", day, "B", 4),
                Status("12:00", day, "A", 1),
                Status("23:59", day, "C", 5)
            );
        }

        string[] days = ["--journal", Data, "--from", "2025-05-16"];
        var study = await Shell.JsonAsync(["study", "stands", "--city", folder.Folder, "--policy", "none", .. days]);

        Assert.Equal(4, (double)study["baseline"]!["hoursEmpty"]!["mean"]!, 0.1);
        Assert.Contains("2 recorded days (16 to 17 May 2025)", study["assumptions"]!.ToJsonString());
    }

    [Fact]
    public async Task Fit_raises_a_rate_for_the_time_that_the_station_was_empty()
    {
        // Both rent two bikes in the first third of a quarter of an hour; only A is then empty.
        for (var day = 0; day < 3; day++)
        {
            Record(
                Status("00:00", day, "A", 2),
                Status("00:00", day, "B", 4),
                Status("08:05", day, "A", 0),
                Status("08:05", day, "B", 2),
                Status("08:15", day, "A", 2),
                Status("08:15", day, "B", 4),
                Status("23:59", day, "C", 5)
            );
        }
        var summary = await Shell.JsonAsync("fit", "--city", folder.Folder, "--journal", Data);

        Assert.Equal(3, (int)summary["days"]!);
        Assert.Equal(12, (int)summary["rentals"]!);
        Assert.Equal(12, (int)summary["returns"]!);
        var rates = folder.Open().ReadDemand()!.For(DayType.Of(Town.Wednesday, Town.Calendar));
        Assert.True(
            rates.Rentals(0)[32] > 1.3 * rates.Rentals(1)[32],
            $"{rates.Rentals(0)[32]} against {rates.Rentals(1)[32]}"
        );
        Assert.InRange(rates.Rentals(1).ToArray().Sum(), 1.5, 4);
    }

    [Fact]
    public async Task A_recorded_day_is_exported_and_evaluated_from_its_own_opening_stock()
    {
        Record(
            Status("22:00", day: 0, "A", 9),
            Status("00:30", day: 1, "A", 8),
            Status("09:00", day: 1, "A", 1),
            Status("00:10", day: 2, "A", 0)
        );

        var export = await Shell.RunAsync(
            "journal",
            "export",
            "--data",
            Data,
            "--from",
            "2025-05-15",
            "--to",
            "2025-05-15"
        );
        var lines = export
            .Output.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line)!)
            .ToList();
        Assert.Equal([8, 1], lines.Select(line => (int)line["payload"]!["bikes"]!));
        Assert.Equal("bikedispatch/v1/stations/A/status", (string)lines[0]["topic"]!);

        var events = Path.Combine(folder.Folder, "events.jsonl");
        await Shell.JsonAsync(
            "evaluate",
            "--city",
            folder.Folder,
            "--journal",
            Data,
            "--date",
            "2025-05-15",
            "--policy",
            "none",
            "--events",
            events
        );
        var rentals = File.ReadLines(events)
            .Select(line => JsonNode.Parse(line)!["payload"]!)
            .Where(payload => (string?)payload["cause"] == "rental");
        Assert.Equal([8, 7, 6, 5, 4, 3, 2, 1], rentals.Select(payload => (int)payload["bikes"]!));
    }

    [Theory]
    [InlineData("evaluate --city CITY --journal DATA --date 2024-01-01 --policy none", "no rental or return")]
    [InlineData("evaluate --city CITY --journal DATA", "go together")]
    [InlineData("fit --city CITY --journal DATA", "nothing to fit")]
    [InlineData("journal export --data CITY", "has no journal.db")]
    [InlineData("journal export --data DATA --from yesterday", "not a date")]
    public async Task Bad_input_is_refused(string command, string message)
    {
        var folders = new Dictionary<string, string> { ["CITY"] = folder.Folder, ["DATA"] = Data };
        var ran = await Shell.RunAsync([.. command.Split(' ').Select(word => folders.GetValueOrDefault(word, word))]);

        Assert.Equal(2, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    private static StationStatus Status(string time, int day, string station, int bikes) =>
        TestMessages.Status(time, station, bikes) with
        {
            At = Town.At(time).ToInstant() + Duration.FromDays(day),
        };

    private List<Trip> Requests() =>
        [
            .. Recording
                .Read(Data, forecast.City, TestLog.Failing, TestContext.Current.CancellationToken)
                .Requests(new TimeRange(default, Moment.Never)),
        ];

    private void Record(params Message[] messages) =>
        Assert.All(
            dispatcher.ApplyBatch([.. messages.Select(message => Delivery.Of(message, Town.Calendar.Zone))]).Acks,
            ack => Assert.Equal(AckStatus.Applied, ack.Status)
        );
}
