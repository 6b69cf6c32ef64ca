using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using NodaTime;

namespace BikeDispatch.Tests.Core.Messages;

public sealed class WireTests
{
    private const string Head = """{"id":"m","at":"2025-05-14T07:00:00+02:00" """;
    private static readonly Instant Seven = Town.At("07:00").ToInstant();
    private static readonly Topic Status = new(TopicKind.Status, "A");

    [Fact]
    public void Each_message_reads_back_as_it_was_written()
    {
        var topics = new Topics("operator/bikes");
        Message[] messages =
        [
            new StationStatus("1", Seven, "a/b+c#d%2F è\0", 3, 7, StatusCause.Poll) { Seq = 9, InService = false },
            new VanEvent(
                "\"2\"",
                Seven + Duration.FromMilliseconds(250),
                "van 1",
                VanEventType.ShiftStarted,
                "007",
                new Cargo(5)
            ),
            new ClockTick("3", Seven),
            new Reset("4", Seven),
        ];
        Assert.Equal("operator/bikes/stations/a%2Fb%2Bc%23d%252F è%00/status", topics.Of(messages[0]));
        foreach (var message in messages)
        {
            var payload = MessageJson.ToBytes(message, Town.Calendar.Zone);
            Assert.Equal(message, MessageJson.Read(topics.Parse(topics.Of(message)), payload).Message);
        }
    }

    [Fact]
    public void A_plan_names_places_by_id_and_times_in_the_citys_offset()
    {
        var city = new Town().Forecast().City;
        var stop = new Stop(Town.Place("B"), Town.At("07:01"), Town.At("07:10"), StopTasks.MoveBikes(-4));
        var json = PlanJson.ToBytes(
            new Plan(Town.FirstVan, Version: 17, Town.At("07:00"), CausedBy: "m", [stop]),
            city
        );

        var expected = """
            {"version":17,"at":"2025-05-14T07:00:00+02:00","causedBy":"m","stops":[
            {"place":"B","departAt":"2025-05-14T07:01:00+02:00","arriveAt":"2025-05-14T07:10:00+02:00","bikes":-4}]}
            """.ReplaceLineEndings("");
        Assert.Equal(expected, Encoding.UTF8.GetString(json));
        Assert.Equal(json, PlanJson.ToBytes(PlanJson.Read("van-1", json, city)!, city));
    }

    [Theory]
    [InlineData("""{"id":"1","at":"2025-05-14T05:00:00Z","bikes":3,"colour":{"red":[1]}}""")]
    [InlineData("""{"id":1,"at":"2025-05-14 05:00:00.000000000z","bikes":3.0,"freeStands":null}""")]
    [InlineData("\uFEFF{\"bikes\":3,\"at\":\"2025-05-14T01:00:00-04:00\",\"id\":\"1\"}\n")]
    public void Other_ways_of_writing_a_message_are_read_alike(string json) =>
        Assert.Equal(
            new StationStatus("1", Seven, "A", 3),
            MessageJson.Read(Status, Encoding.UTF8.GetBytes(json)).Message
        );

    [Theory]
    [InlineData("", null, "JSON object")]
    [InlineData("[1]", null, "JSON object")]
    [InlineData("""{"id":"\ud800"}""", null, "JSON object")]
    [InlineData("""{"id":""}""", null, "\"id\" must be")]
    [InlineData("""{"id":"m","at":"2025-05-14T07:00:00","bikes":1}""", "m", "with its offset")]
    [InlineData("""{"id":"m","at":"9999-12-31T23:59:59Z","bikes":1}""", "m", "year 9999")]
    [InlineData("""{"id":"m","at":"1970-01-01T00:00:00Z","bikes":1}""", "m", "year 1970")]
    [InlineData(Head + "}", "m", "\"bikes\" is missing")]
    [InlineData(Head + ""","bikes":-1}""", "m", "\"bikes\" must be")]
    [InlineData(Head + ""","bikes":1.5}""", "m", "\"bikes\" must be")]
    [InlineData(Head + ""","bikes":1e400}""", "m", "\"bikes\" must be")]
    [InlineData(Head + ""","bikes":1,"freeStands":2147483647}""", "m", "\"freeStands\" must be")]
    [InlineData(Head + ""","bikes":1,"inService":"no"}""", "m", "true or false")]
    [InlineData(Head + ""","bikes":1,"cause":"theft"}""", "m", "rental, return, van, poll")]
    public void A_malformed_message_gives_a_reason_and_its_id(string json, string? id, string reason)
    {
        var reading = MessageJson.Read(Status, Encoding.UTF8.GetBytes(json));
        Assert.Null(reading.Message);
        Assert.Equal(id, reading.Id);
        Assert.Contains(reason, reading.Reason);
    }

    [Fact]
    public void A_damaged_payload_gives_a_message_or_a_reason()
    {
        var whole = MessageJson.ToBytes(
            new StationStatus("m", Seven, "A", 3, 7, StatusCause.Van) { Seq = 1 },
            Town.Calendar.Zone
        );
        foreach (var index in Enumerable.Range(0, whole.Length))
        {
            foreach (var value in Enumerable.Range(0, 256))
            {
                byte[] damaged = [.. whole[..index], (byte)value, .. whole[(index + 1)..]];
                var reading = MessageJson.Read(Status, damaged);
                Assert.NotEqual(reading.Message is null, reading.Reason is null);
            }
        }
    }
}
