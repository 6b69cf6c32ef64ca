using System.Text;
using System.Text.Json.Nodes;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host;
using BikeDispatch.Tests.Host.Runtime;

namespace BikeDispatch.Tests.Core.Messages;

/// <summary>Applies the examples of docs/messages.md, and checks what the page says of them.</summary>
public class ManualExampleTests
{
    private const string EventsTopic = "vans/van-1/events";
    private const string StatusTopic = "stations/A/status";

    private static readonly ManualPage Page = new("messages.md");

    private readonly DispatcherHarness town = new Town().Dispatch("none");

    private static string[] ShiftPayloads => Page.CodeUnder("An example of each event").Split('\n');

    private static IEnumerable<VanEvent> Shift => ShiftPayloads.Select(payload => (VanEvent)Read(EventsTopic, payload));

    [Fact]
    public void The_shift_has_every_type_of_event_and_each_is_applied()
    {
        Assert.Equal(Enum.GetValues<VanEventType>().Order(), Shift.Select(each => each.Type).Distinct().Order());
        Assert.All(Shift, each => Assert.Equal(AckStatus.Applied, town.Send(each).Status));
        Assert.Equal(5 - 4, town.Bikes("A"));
        Assert.Equal(20 - 5 + 8, town.Bikes("depot"));
    }

    [Theory]
    [InlineData("place")]
    [InlineData("load")]
    public void Every_event_needs(string field) => Assert.All(ShiftPayloads, payload =>
        {
            var json = JsonNode.Parse(payload)!.AsObject();
            json.Remove(field);
            Assert.Equal($"\"{field}\" is missing. Add it.", Parse(EventsTopic, json.ToJsonString()).Reason);
        });

    [Fact]
    public void An_idle_van_has_its_way_home_unless_it_is_at_the_depot()
    {
        town.Send(Shift.First());
        Assert.Equal("", town.Plan());

        foreach (var vanEvent in Shift.Skip(1).TakeWhile(each => each.Id != "e13"))
            town.Send(vanEvent);
        town.Clock("12:00");

        var published = JsonNode.Parse(PlanJson.ToBytes(town.Dispatcher.Plans[0], town.Dispatcher.City))!;
        Assert.Equal(
            JsonNode.Parse(Page.CodeUnder("An idle van"))!["stops"]!.ToString(),
            published["stops"]!.ToString()
        );
    }

    [Fact]
    public void The_plan_is_written_as_shown()
    {
        var shown = Page.CodeUnder("Plans");
        var plan = PlanJson.Read("van-1", Encoding.UTF8.GetBytes(shown), town.Dispatcher.City)!;

        var written = PlanJson.ToBytes(plan, town.Dispatcher.City);

        Assert.Equal(JsonNode.Parse(shown)!.ToString(), JsonNode.Parse(written)!.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_status_wins_over_a_move_at_the_same_time(bool isStatusFirst)
    {
        SendStatusAndMove("A", isStatusFirst);

        Assert.Equal(6, town.Bikes("A"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_status_of_a_feed_that_is_late_does_not_win(bool isStatusFirst)
    {
        // Three moves that each show only after a count has lacked them for 4 minutes.
        foreach (var (hour, station) in new[] { ("04", "B"), ("05", "C"), ("06", "D") })
        {
            town.Start($"{hour}:00", load: 5);
            town.Van($"{hour}:10", VanEventType.Arrived, station, load: 5);
            town.Van($"{hour}:13", VanEventType.Finished, station, load: 2);
            town.Status($"{hour}:17", station, bikes: 5);
            town.Status($"{hour}:18", station, bikes: 8);
        }

        SendStatusAndMove("A", isStatusFirst);

        Assert.Equal(8, town.Bikes("A"));
    }

    [Theory]
    [InlineData(true, 9)]
    [InlineData(false, 6)]
    public void At_the_depot_the_order_of_arrival_decides(bool isStatusFirst, int bikes)
    {
        SendStatusAndMove("depot", isStatusFirst);

        Assert.Equal(bikes, town.Bikes("depot"));
    }

    [Fact]
    public async Task Only_the_heartbeat_shows_that_a_quiet_feed_is_alive()
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast());

        await service.TellAsync(
            TestMessages.Status("02:29", "A", 5),
            TestMessages.Clock("02:45"),
            TestMessages.Clock("02:59")
        );
        Assert.Equal("feedStale", await AlertsAsync());

        await service.TellAsync(Read(StatusTopic, Page.CodeUnder("Heartbeat")), TestMessages.Clock("03:29"));
        Assert.Equal("", await AlertsAsync());

        async Task<string> AlertsAsync() => (await service.JsonAsync("/api/state"))["alerts"].Brief("key");
    }

    private static ParsedMessage Parse(string topic, string payload) =>
        MessageJson.Read(new Topics().Parse(Topics.DefaultPrefix + topic), Encoding.UTF8.GetBytes(payload));

    private static Message Read(string topic, string payload)
    {
        var parsed = Parse(topic, payload);
        Assert.Null(parsed.Reason);
        return parsed.Message!;
    }

    private void SendStatusAndMove(string place, bool isStatusFirst)
    {
        var payloads = Page.CodeUnder("Statuses and moves").Split('\n');
        var status = (StationStatus)Read(StatusTopic, payloads[0]) with { Station = place };
        var move = (VanEvent)Read(EventsTopic, payloads[1]) with { Place = place };
        town.Start("07:00", load: 5).Van("07:05", VanEventType.Arrived, place, load: 5);

        Message[] messages = isStatusFirst ? [status, move] : [move, status];
        Assert.All(messages, message => Assert.Equal(AckStatus.Applied, town.Send(message).Status));
    }
}
