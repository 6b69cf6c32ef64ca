using System.Net;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>A fault in the program itself is never silent, and stops as little as it can.</summary>
public class DispatcherFailureTests
{
    [Fact]
    public async Task A_failure_on_one_van_is_an_alert_and_the_other_van_gets_its_route()
    {
        var policy = new PolicyChoice("damaging", NeedsDemand: false, _ => () => new DamagesFirstTour());
        await using var service = await RunningService.StartAsync(
            new Town().Van().Van().Stock("B", 0).Stock("C", 0).Forecast(),
            change: settings => settings with { Dispatch = settings.Dispatch with { Policy = policy } }
        );

        await service.TellAsync(
            TestMessages.Start(),
            TestMessages.Start() with
            {
                Van = "van-2",
            },
            TestMessages.Clock("07:01")
        );

        var state = await service.JsonAsync("/api/state");
        Assert.Equal("dispatcherFailed van-1", state["alerts"].Brief("kind", "van"));
        Assert.Empty(state["vans"]![0]!["plan"]!["stops"]!.AsArray());
        Assert.Equal("B, depot", state["vans"]![1]!["plan"]!["stops"].Brief("place"));
    }

    [Fact]
    public async Task The_service_is_not_ready_while_planning_fails_for_every_van()
    {
        var policy = new PolicyChoice("damaging", NeedsDemand: false, _ => () => new DamagesFirstTour());
        await using var service = await RunningService.StartAsync(new Town().Forecast(), change: settings =>
            settings with
            {
                Dispatch = settings.Dispatch with { Policy = policy },
            }
        );

        await service.TellAsync(TestMessages.Start(), TestMessages.Clock("07:01"));

        Assert.Contains("dispatcher fails", Assert.Single(service.Part<Readiness>().Problems()));
    }

    [Fact]
    public async Task While_clock_messages_fail_there_is_an_alert_and_the_service_is_not_ready()
    {
        // August's demand is missing.
        var whole = new Town().Forecast();
        var types = DayType.All.Select(type => new DayDemand(Profile: type.Month == 8 ? 9 : 0, Factor: 1));
        await using var service = await RunningService.StartAsync(
            new Forecast(whole.City, whole.Model with { Types = [.. types] })
        );
        using var bus = await service.ConnectAsync();
        using var http = new HttpClient { BaseAddress = service.Address };
        await service.TellAsync(TestMessages.Start());

        var inAugust = new ClockTick("august", Town.At("07:00", day: 90).ToInstant());
        Assert.Equal(AckStatus.Rejected, (await bus.SendAsync(inAugust)).Status);

        Assert.Equal("dispatcherFailed", (await service.JsonAsync("/api/state"))["alerts"].Brief("key"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await Readiness());
        await service.TellAsync(TestMessages.Clock("07:05"));
        Assert.Equal(HttpStatusCode.OK, await Readiness());
        Assert.Equal(Town.At("07:05"), service.Latest.Now);

        async Task<HttpStatusCode> Readiness() =>
            (await http.GetAsync("/readyz", TestContext.Current.CancellationToken)).StatusCode;
    }

    /// <summary>Gets round the tour's rules, to stand in for a bug in the planner.</summary>
    private sealed class DamagesFirstTour : IPolicy
    {
        public void Replan(Epoch epoch)
        {
            new GreedyPolicy().Replan(epoch);
            if (epoch.Tours[0] is { Rewritten: true, Stops: List<Stop> stops })
                stops.Add(new Stop(Place.Station(99), epoch.Now, epoch.Now, StopTasks.MoveBikes(1)));
        }
    }
}
