using BikeDispatch.Beliefs;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>The service is on the wall clock, at about 08:00. B is empty, and van-1 is on duty.</summary>
public sealed class ClockStepTests : IAsyncLifetime
{
    private readonly SettableClock clock = new();
    private RunningService service = null!;

    private Instant Now => clock.GetInstant();

    private VanReport Van => service.Latest.Vans[0].State.Report;

    public async ValueTask InitializeAsync()
    {
        clock.Offset = Town.At("08:00").ToInstant().ToDateTimeOffset() - DateTimeOffset.UtcNow;
        service = await RunningService.StartAsync(new Town().Stock("B", 0).Forecast(), change: settings =>
            settings with
            {
                Time = clock,
                Dispatch = settings.Dispatch with { Clock = ClockSource.Wall },
            }
        );
        await service.TellAsync(TestMessages.Start() with { At = Now });
    }

    public ValueTask DisposeAsync() => service.DisposeAsync();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_step_back_taps_and_counts_are_applied_and_someone_is_told(bool whileDown)
    {
        await service.TellAsync(Status("A", 4));
        if (whileDown)
            await service.RestartAsync(settings => Step(TimeSpan.FromMinutes(-40), settings));
        else
            clock.Offset -= TimeSpan.FromMinutes(40);

        await service.TellAsync(Tap(VanEventType.Departed, "B"), Status("A", 3));

        Assert.Equal((VanPhase.Driving, 3), (Van.Phase, service.Latest.Stations.Bikes[0]));
        AssertBetween("07:20", "07:22", service.Latest.Now!.Value);
        await Eventually.TrueAsync(async () => (await AlertsAsync()).Contains("clock jumped 40 min back"));
        Assert.Contains("kind=\"clockStepped\"} 1", await service.TextAsync("/metrics"));
    }

    [Fact]
    public async Task When_a_clock_that_ran_a_year_ahead_is_put_right_the_service_comes_back_with_its_orders()
    {
        var closure = new Override("close", Now, OverrideType.CloseStation)
        {
            Place = "D",
            Until = Now + Duration.FromHours(5),
        };
        await service.TellAsync(closure);
        clock.Offset += TimeSpan.FromDays(365);
        await service.TellAsync(Tick(), Status("A", 0), Tap(VanEventType.Arrived, "C"));
        await Eventually.TrueAsync(async () => (await AlertsAsync()).Contains("365 days ahead"));
        Assert.Equal("", (await service.JsonAsync("/api/state"))["closed"].Brief("station"));

        await service.RestartAsync(settings => Step(TimeSpan.FromHours(1), settings));
        await service.TellAsync(Tick());
        clock.Offset -= TimeSpan.FromDays(365) + TimeSpan.FromHours(1);
        await service.TellAsync(Status("A", 2), Tap(VanEventType.Finished, "C"), Tick());

        AssertBetween("08:00", "08:05", service.Latest.Now!.Value);
        Assert.Equal(Town.At("15:00"), service.Latest.Vans[0].Duty!.Value.To);
        AssertBetween("08:00", "15:00", service.Latest.Vans[0].Plan.Stops[0].DepartAt);
        Assert.Equal("3", (await service.JsonAsync("/api/state"))["closed"].Brief("station"));
        AssertBetween("08:00", "08:05", service.Latest.Stations.Outages[1].EmptySince!.Value);

        // A crash now would recover from the journal alone.
        using var sql = Database.OpenReader(service.DataFolder);
        var recovered = Recovery.Recover(new Journal(sql), service.Latest.Served.Forecast, Moment.Of(Now));
        AssertBetween("08:00", "08:05", recovered.Now!.Value);
        Assert.Equal(Moment.Of(closure.Until!.Value), recovered.Places[3].State.ClosedUntil);
    }

    [Fact]
    public async Task The_alert_ends_an_hour_after_the_last_step()
    {
        clock.Offset += TimeSpan.FromMinutes(10);
        await service.TellAsync(Tick());
        await Eventually.TrueAsync(async () => (await AlertsAsync()).Contains("10 min ahead"));

        clock.Passed = TimeSpan.FromHours(1);
        await service.TellAsync(Tick());
        await Eventually.TrueAsync(async () => !(await AlertsAsync()).Contains("clock"));
    }

    private static void AssertBetween(string from, string to, Moment moment) =>
        Assert.InRange(moment.UnixSeconds, Town.At(from).UnixSeconds, Town.At(to).UnixSeconds);

    private T Step<T>(TimeSpan step, T settings)
    {
        clock.Offset += step;
        return settings;
    }

    private ClockTick Tick() => TestMessages.Clock("08:00") with { At = Now };

    private StationStatus Status(string station, int bikes) =>
        TestMessages.Status("08:00", station, bikes) with
        {
            At = Now,
        };

    private VanEvent Tap(VanEventType type, string place) =>
        TestMessages.Van("08:00", type, place, load: 5) with
        {
            At = Now,
        };

    private async Task<string> AlertsAsync() => (await service.JsonAsync("/api/state"))["alerts"].Brief("text");
}
