using BikeDispatch.Cities;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;

namespace BikeDispatch.Tests.Host.Runtime.Days;

/// <summary>The town's rules fine 60 an hour after an hour, which is 1 a minute.</summary>
public class LiveFinesTests
{
    private static readonly RuleScope Alone = new RuleScope.Nearest(0);

    [Fact]
    public async Task Fines_add_up_across_a_restart_and_are_split_at_midnight()
    {
        await using var service = await RunningService.StartAsync(new Town().Rule("Alone", Alone).Forecast());
        await service.TellAsync(TestMessages.Status("22:00", "A", 0), TestMessages.Clock("22:40"));
        await service.RestartAsync();
        await service.TellAsync(TestMessages.Clock("23:10"));
        await service.RestartAsync();
        await service.TellAsync(Clock("00:20", day: 1));

        Assert.Equal(
            "date,hours_empty,hours_full,lost_requests,km,bikes_moved,fines\n"
                + "2025-05-15,0.33,0,0,0,0,20\n2025-05-14,2,0,0,0,0,60\n",
            await service.TextAsync("/api/days.csv")
        );
        Assert.Equal("Station A 20", await OutClustersAsync(service, "name", "fineToday"));
        var metrics = await service.TextAsync("/metrics");
        Assert.Matches(@"bikedispatch_fines_today\S* 20\b", metrics);
        Assert.Matches(@"bikedispatch_clusters_fined\S* 1\b", metrics);
    }

    [Fact]
    public async Task An_edit_of_the_rules_counts_from_then_on_and_gives_no_new_grace()
    {
        await using var service = await RunningService.StartAsync(new Town().Forecast());
        await service.TellAsync(TestMessages.Status("20:00", "A", 0), Clock("06:05", day: 1));
        var withoutRules = await Task.WhenAll(
            ((string[])["/api/days", "/api/days.csv", "/api/state", "/metrics"]).Select(service.TextAsync)
        );
        Assert.DoesNotMatch("fines|outClusters", string.Concat(withoutRules));

        await ChangeCityAsync(service, new Town().Rule("Alone", Alone));
        await service.TellAsync(Clock("06:20", day: 1));
        await ChangeCityAsync(service, new Town().Rule("Alone", Alone).Rule("Again", Alone));
        await service.TellAsync(Clock("06:25", day: 1));

        var days = await service.JsonAsync("/api/days");
        Assert.Equal(15 + 2 * 5, (double)days["today"]!["fines"]!);
        Assert.Null(days["past"]![0]!["fines"]);
    }

    [Fact]
    public async Task Time_in_which_the_service_heard_nothing_is_not_fined()
    {
        await using var service = await RunningService.StartAsync(new Town().Rule("Alone", Alone).Forecast());
        await service.TellAsync(
            TestMessages.Status("07:00", "A", 0),
            TestMessages.Clock("08:10"),
            Clock("09:00", day: 2),
            Clock("09:05", day: 2)
        );

        var days = await service.JsonAsync("/api/days");
        Assert.Equal(5, (double)days["today"]!["fines"]!);
        Assert.Equal("2025-05-14 10", days["past"].Brief("date", "fines"));
    }

    [Fact]
    public async Task A_cluster_is_listed_from_two_hours_before_its_rule_until_no_fine_can_come()
    {
        var town = new Town().Stock("A", 0).Rule("Day", Alone, Town.Shift("08:00", "20:00"));
        await using var service = await RunningService.StartAsync(town.Forecast());
        await service.TellAsync(TestMessages.Clock("05:59"));
        Assert.Equal("", await OutClustersAsync(service, "name"));

        await service.TellAsync(TestMessages.Clock("06:00"));
        Assert.Equal("Station A empty 09:00", await OutClustersAsync(service, "name", "kind", "fineStartsAt"));

        await service.TellAsync(
            TestMessages.Status("18:30", "C", 10),
            TestMessages.Status("18:40", "B", 0),
            TestMessages.Status("19:00", "D", 0)
        );
        Assert.Equal("Station A 600, Station C 0, Station B 0", await OutClustersAsync(service, "name", "fineToday"));

        await service.TellAsync(TestMessages.Clock("20:00"));
        Assert.Equal("", await OutClustersAsync(service, "name"));
    }

    [Fact]
    public async Task The_fines_are_the_simulated_worlds_even_when_the_day_is_replayed_twice()
    {
        var forecast = new Town().Stock("A", 1).Stock("D", 9).Rule("Alone", Alone).Forecast();
        await using var service = await RunningService.StartAsync(forecast);
        var scenario = new Scenario(Town.Wednesday, Days: 1, [Town.Trip("A", "05:03", "D", "05:21")]);
        var cancellation = TestContext.Current.CancellationToken;
        using var link = new MqttLink(service.Broker, service.Settings.Bus.Topics, forecast.City, cancellation);
        link.Connect();
        await Task.Run(() => new World(forecast.City, scenario, link).Run(), cancellation);
        var truth = await Task.Run(() => new World(forecast.City, scenario, link).Run().Days[0], cancellation);

        Assert.True(truth.Fines > 0);
        Assert.Equal(truth.Fines, (double)(await service.JsonAsync("/api/days"))["today"]!["fines"]!, tolerance: 0.01);
    }

    private static ClockTick Clock(string time, int day) => new($"{day} {time}", Town.At(time, day).ToInstant());

    private static async Task<string> OutClustersAsync(RunningService service, params string[] fields) =>
        (await service.JsonAsync("/api/state"))["outClusters"].Brief(fields);

    private static Task ChangeCityAsync(RunningService service, Town town) =>
        service
            .Part<RunningCity>()
            .ChangeCityAsync(new ServedCity(town.Forecast()), TestContext.Current.CancellationToken);
}
