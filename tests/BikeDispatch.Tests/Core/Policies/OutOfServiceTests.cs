using BikeDispatch.Messages;
using BikeDispatch.Plans;
using BikeDispatch.Policies.Catalog;

namespace BikeDispatch.Tests.Core.Policies;

public sealed class OutOfServiceTests
{
    public static TheoryData<string> Policies =>
        [.. PolicyCatalog.All.Select(policy => policy.Name).Where(name => name != "none")];

    private static Town TownWithEmptyStation => new Town().Stock("A", 0).Rentals("A", "07:00", "09:00", 8);

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_station_leaves_the_route_until_it_is_back_in_service(string policy)
    {
        var harness = TownWithEmptyStation.Dispatch(policy).Start();
        Assert.Contains("A", harness.Places());

        harness.Close("07:01", "A", 0);
        harness.Clock("07:01");
        Assert.DoesNotContain("A", harness.Places());

        harness.Status("07:02", "A", 0);
        harness.Clock("07:02");
        Assert.Contains("A", harness.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void The_van_serves_another_station_instead(string policy)
    {
        var harness = TownWithEmptyStation.Stock("B", 0).Rentals("B", "07:00", "09:00", 6).Dispatch(policy);
        harness.Close("06:59", "A", 0);

        Assert.DoesNotContain("A", harness.Start().Places());
        Assert.Contains("B", harness.Places());
    }

    [Theory]
    [MemberData(nameof(Policies))]
    public void A_van_on_its_way_there_moves_nothing_and_is_told_why(string policy)
    {
        var harness = TownWithEmptyStation.Dispatch(policy).Start();
        harness.Van("07:00", VanEventType.Departed, "A", 5);
        harness.Close("07:01", "A", 0);
        harness.Clock("07:01");

        var stop = harness.Dispatcher.Plans[0].Stops[0];
        Assert.Equal(Town.Place("A"), stop.Place);
        Assert.Equal(0, stop.Bikes);
        Assert.Equal(ReasonKind.OutOfService, stop.Why.Kind);
    }
}
