namespace BikeDispatch.Tests.Core.Policies;

public class GreedyPolicyTests
{
    [Fact]
    public void It_takes_the_nearest_station_in_trouble_towards_half() =>
        Assert.Equal(
            "B 07:09 +4 → depot 15:00",
            new Town().Stock("A", 2).Stock("B", 1).Stock("C", 0).Dispatch("greedy").Start().Plan()
        );

    [Fact]
    public void It_passes_a_station_that_the_van_cannot_help() =>
        Assert.Equal(
            "C 07:13 -4 → depot 15:00",
            new Town().Stock("A", 0).Stock("C", 9).Dispatch("greedy").Start(load: 0).Plan()
        );

    [Fact]
    public void It_leaves_another_vans_stop_alone()
    {
        var harness = new Town().Van().Van().Stock("A", 0).Stock("B", 0).Dispatch("greedy").Start().Start(van: "van-2");

        Assert.Equal(["A depot", "B depot"], [harness.Places(0), harness.Places(1)]);
    }
}
