using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.CityData;

namespace BikeDispatch.Tests.Host.Runtime.Alerts;

public class AlertsTests
{
    [Fact]
    public async Task A_group_alerts_once_all_are_empty_and_a_restart_keeps_the_time()
    {
        var alerts = new AlertSettings
        {
            Minutes = new Dictionary<AlertKind, int> { [AlertKind.FeedStale] = 0 },
            Groups = [new("Centre", ["A", "B"], 10)],
        };
        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                City = settings.City with { Alerts = alerts },
            }
        );
        Assert.Equal(
            "",
            await AlertsAfterAsync(
                service,
                TestMessages.Status("01:00", "A", 0),
                TestMessages.Status("02:00", "B", 0),
                TestMessages.Clock("02:09")
            )
        );
        await service.RestartAsync();
        Assert.Equal(
            "groupEmpty/Centre 02:00, stationEmpty/A 01:00",
            await AlertsAfterAsync(service, TestMessages.Clock("03:00"))
        );
        Assert.Equal(
            "",
            await AlertsAfterAsync(
                service,
                TestMessages.Status("03:01", "A", 1),
                TestMessages.Status("03:02", "A", 0),
                TestMessages.Clock("03:11")
            )
        );
    }

    [Fact]
    public async Task A_silent_feed_alerts_until_a_station_reports()
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast());
        Assert.Equal(
            "feedStale 01:00",
            await AlertsAfterAsync(service, TestMessages.Status("01:00", "A", 4), TestMessages.Clock("01:30"))
        );
        Assert.Equal("", await AlertsAfterAsync(service, TestMessages.Status("01:31", "A", 4)));
    }

    [Fact]
    public async Task A_van_is_late_by_its_first_estimate_and_silent_only_with_work_to_do()
    {
        var alerts = new AlertSettings { Minutes = new Dictionary<AlertKind, int> { [AlertKind.FeedStale] = 0 } };
        await using var service = await RunningService.StartAsync(new Town().Forecast(), "none", settings =>
            settings with
            {
                City = settings.City with { Alerts = alerts },
            }
        );
        Assert.Equal("vanLate/van-1 07:00", await AlertsAfterAsync(service, TestMessages.Clock("07:15")));
        Assert.Equal(
            "",
            await AlertsAfterAsync(
                service,
                TestMessages.Van("07:20", VanEventType.ShiftStarted, "depot", 5),
                TestMessages.Clock("09:00")
            )
        );
        Assert.Equal(
            "vanSilent/van-1 09:00, vanLate/van-1 09:05",
            await AlertsAfterAsync(
                service,
                TestMessages.Van("09:00", VanEventType.Departed, "A", 5),
                TestMessages.Clock("09:30")
            )
        );
        Assert.Equal(
            "vanLate/van-1 09:05",
            await AlertsAfterAsync(service, new VanPosition("here", Town.At("09:31").ToInstant(), "van-1", new(45, 10)))
        );
    }

    [Fact]
    public void The_settings_are_read_from_the_city()
    {
        using var city = new ScratchCity();
        Write(
            city,
            """
            {
                "minutes": { "vanLate": 5 },
                "groups": [{ "name": "Centro", "stations": ["007", "b"], "minutes": 20 }]
            }
            """
        );
        var alerts = city.Open().Alerts;
        Assert.Equal(5, alerts.MinutesOf(AlertKind.VanLate));
        Assert.Equal(120, alerts.MinutesOf(AlertKind.StationFull));
        Assert.Equal(20, alerts.Groups[0].Minutes);
        Assert.Equal(["007", "b"], alerts.Groups[0].Stations);
    }

    [Theory]
    [InlineData("""{ "minutes": { "vanLat": 5 } }""", "Did you mean \"vanLate\"?")]
    [InlineData("""{ "minutes": { "vanLate": -5 } }""", "is out of range")]
    [InlineData(
        """{ "groups": [{ "name": "x", "stations": ["depot"] }] }""",
        "alerts.groups[0].stations[0] \"depot\" is not a station"
    )]
    [InlineData("""{ "groups": [{ "name": "x", "stations": [] }] }""", "is empty")]
    [InlineData(
        """{ "groups": [{ "name": "x", "stations": ["b"] }, { "name": "x", "stations": ["b"] }] }""",
        "another group's name"
    )]
    public void A_mistake_in_the_settings_is_named(string alerts, string message)
    {
        using var city = new ScratchCity();
        Write(city, alerts);
        Assert.Contains(message, ScratchCity.Refusal(city.Open));
    }

    private static void Write(ScratchCity city, string alerts) =>
        city.Write("city.json", ScratchCity.Settings.Replace("\"vans\"", $"\"alerts\": {alerts}, \"vans\""));

    private static async Task<string> AlertsAfterAsync(RunningService service, params Message[] messages)
    {
        await service.TellAsync(messages);
        return (await service.JsonAsync("/api/state"))["alerts"].Brief("key", "since");
    }
}
