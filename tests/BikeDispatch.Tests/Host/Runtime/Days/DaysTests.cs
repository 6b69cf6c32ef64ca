using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using Microsoft.Extensions.Time.Testing;

namespace BikeDispatch.Tests.Host.Runtime.Days;

public class DaysTests
{
    [Fact]
    public async Task Time_empty_or_full_and_its_lost_requests_add_up_across_a_restart()
    {
        await using var service = await RunningService.StartAsync(
            new Town().Rentals("A", "07:00", "09:00", 8).Returns("B", "08:00", "09:00", 6).Forecast()
        );
        await service.TellAsync(
            TestMessages.Status("06:30", "A", 0),
            TestMessages.Status("07:30", "B", 10),
            TestMessages.Status("07:40", "C", 0) with
            {
                InService = false,
            }
        );
        await service.RestartAsync();
        await service.TellAsync(TestMessages.Status("08:00", "A", 3), TestMessages.Clock("08:30"));

        Assert.Equal(
            "date,hours_empty,hours_full,lost_requests,km,bikes_moved\n2025-05-14,1.5,1,7,0,0\n",
            await service.TextAsync("/api/days.csv")
        );
        var today = (await service.JsonAsync("/api/station?id=A"))["today"].Brief("at", "bikes");
        Assert.StartsWith("06:30 0, 06:35 0", today);
        Assert.Contains("08:00 0, 08:05 3", today);
    }

    [Fact]
    public async Task An_undo_takes_back_its_kilometres_and_bikes()
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast());
        var wrong = TestMessages.Van("07:30", VanEventType.Finished, "D", 0);
        await service.TellAsync(
            TestMessages.Start(),
            TestMessages.Van("07:01", VanEventType.Departed, "B", 5),
            TestMessages.Van("07:15", VanEventType.Finished, "B", 3),
            wrong
        );
        Assert.EndsWith(",4,5\n", await service.TextAsync("/api/days.csv"));
        await service.TellAsync(TestMessages.Van("07:31", VanEventType.Undone, "B", 3) with { Undoes = wrong.Id });
        Assert.EndsWith(",2,2\n", await service.TextAsync("/api/days.csv"));
    }

    [Fact]
    public async Task The_usual_day_is_of_the_same_kind_and_ends_at_the_same_time()
    {
        await using var service = await RunningService.StartAsync(new Town().Stock("A", 0).Forecast());
        await service.TellAsync(
            Clock("00:00", day: 0),
            Clock("00:00", day: 1),
            TestMessages.Status("00:00", "B", 0) with
            {
                At = Town.At("00:00", day: 2).ToInstant(),
            },
            Clock("06:10", day: 2)
        );
        var days = await service.JsonAsync("/api/days");
        Assert.Equal(12.33, (double)days["today"]!["hoursEmpty"]!);
        Assert.Equal(6.17, (double)days["usual"]!["hoursEmpty"]!);
        Assert.Equal("2025-05-15 24, 2025-05-14 24", days["past"].Brief("date", "hoursEmpty"));

        await service.TellAsync(Clock("05:00", day: 3));
        Assert.Null((await service.JsonAsync("/api/days"))["usual"]);

        static ClockTick Clock(string time, int day) =>
            TestMessages.Clock(time) with
            {
                At = Town.At(time, day).ToInstant(),
            };
    }

    [Fact]
    public async Task Time_in_which_the_service_was_down_is_not_counted()
    {
        var time = new FakeTimeProvider(Town.At("07:00").ToInstant().ToDateTimeOffset());
        await using var service = await RunningService.StartAsync(
            new Town().Stock("A", 0).Forecast(),
            change: settings =>
                settings with
                {
                    Dispatch = settings.Dispatch with { Clock = ClockSource.Wall },
                    Time = time,
                }
        );
        await service.TellAsync(TestMessages.Clock("07:00"));
        time.Advance(TimeSpan.FromMinutes(6));
        await service.TellAsync(TestMessages.Clock("07:06"));
        await service.RestartAsync(settings =>
        {
            time.Advance(TimeSpan.FromHours(3));
            return settings;
        });
        await service.TellAsync(TestMessages.Clock("10:06"));
        Assert.Equal(0.1, (double)(await service.JsonAsync("/api/days"))["today"]!["hoursEmpty"]!);
    }

    [Fact]
    public async Task The_figures_are_the_simulated_worlds_even_when_the_day_is_replayed_twice()
    {
        var forecast = new Town().Stock("A", 1).Stock("D", 9).Forecast();
        await using var service = await RunningService.StartAsync(forecast);
        var scenario = new Scenario(
            Town.Wednesday,
            1,
            [Town.Trip("A", "05:03", "D", "05:21"), Town.Trip("B", "09:00", "C", "09:20")]
        );
        using var link = new MqttLink(
            service.Broker,
            service.Settings.Bus.Topics,
            forecast.City,
            TestContext.Current.CancellationToken
        );
        link.Connect();
        var truth = await Task.Run(() =>
        {
            new World(forecast.City, scenario, link).Run();
            return new World(forecast.City, scenario, link).Run().Days[0];
        });

        var today = (await service.JsonAsync("/api/days"))["today"]!;
        Assert.True(truth.Km > 0 && truth.BikesMoved > 0);
        Assert.Equal(truth.Km, (double)today["km"]!, 0.01);
        Assert.Equal(truth.BikesMoved, (double)today["bikesMoved"]!);
        Assert.Equal(truth.SecondsEmpty / 3600.0, (double)today["hoursEmpty"]!, 0.01);
        Assert.Equal(truth.SecondsFull / 3600.0, (double)today["hoursFull"]!, 0.01);
    }
}
