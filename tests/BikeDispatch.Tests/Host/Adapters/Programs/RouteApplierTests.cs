using BikeDispatch.Cities;
using BikeDispatch.Dispatching;
using BikeDispatch.Host.Adapters.Programs;
using BikeDispatch.Host.Adapters.Programs.Protocol;
using BikeDispatch.Messages;
using BikeDispatch.Policies;

namespace BikeDispatch.Tests.Host.Adapters.Programs;

public class RouteApplierTests
{
    private readonly NextAnswer answer = new();
    private readonly DispatcherHarness town;

    /// <summary>Station D is outside the first van's zone. The second van has no shift.</summary>
    public RouteApplierTests()
    {
        var plain = new Town().Forecast();
        var city = plain.City.Definition;
        var zoned = city with
        {
            Stations = [.. city.Stations.Select(each => each with { Zone = each.Id == "D" ? "north" : "south" })],
            Vans = [city.Vans[0] with { Zone = "south" }, new Van("van-2", Capacity: 10, Shifts: [])],
        };
        town = new DispatcherHarness(new Dispatcher(plain.With(zoned), answer)).Start(load: 5);
    }

    private string Corrections =>
        string.Join(", ", answer.Counts.Corrections.Select(each => $"{each.Reason} {each.Trimmed}/{each.Dropped}"));

    [Theory]
    [InlineData("07:00", "A", 5, "A 07:05 +5 → depot 15:00", "")]
    [InlineData("07:00", "A", 6, "A 07:05 +5 → depot 15:00", "TooFewBikes 1/0")]
    [InlineData("07:00", "A", -6, "A 07:05 -5 → depot 15:00", "TooLittleRoom 1/0")]
    [InlineData("14:48", "A", 5, "A 14:53 +2 → depot 15:00", "NoTimeLeft 1/0")]
    [InlineData("14:55", "A", 5, "", "NoTimeLeft 0/1")]
    [InlineData("07:00", "C", 1, "", "StationClosed 0/1")]
    [InlineData("07:00", "D", 1, "", "OutsideZone 0/1")]
    [InlineData("07:00", "A", 0, "", "NothingToMove 0/1")]
    public void A_stop_is_kept_within_the_rules_and_the_reason_is_counted(
        string time,
        string place,
        int bikes,
        string plan,
        string corrections
    )
    {
        town.Close("07:00", "C", bikes: 5);

        Answer(time, Route(Stop(place, bikes)));

        Assert.Equal((plan, corrections, 1), (town.Plan(), Corrections, answer.Counts.StopsAsked));
    }

    [Fact]
    public void A_van_under_way_keeps_its_stop_and_only_the_count_changes()
    {
        Answer("07:00", Route(Stop("A", 2)));
        town.Van("07:00", VanEventType.Departed, "A", load: 5);

        Answer("07:01", Route(Stop("B", 1)));
        Assert.Equal("A 07:05 +2 → B 07:12 +1 → depot 15:00", town.Plan());

        Answer("07:02", Route(Stop("B", 1)) with { PinnedBikes = 9 });
        Assert.Equal(("A 07:05 +5 → depot 15:00", "TooFewBikes 1/1"), (town.Plan(), Corrections));
        Assert.Equal("2025-05-14 07:02:00, van-1, place A, bikes 9", answer.Counts.Corrections[0].Example);
    }

    [Fact]
    public void A_route_that_cannot_apply_is_counted()
    {
        Answer("07:00", Route() with { PinnedBikes = 1 }, Route(Stop("A", 1)) with { Van = new VanIndex(1) });

        Assert.Equal("NoPinnedStop 0/1, VanNotListed 0/1", Corrections);
    }

    [Fact]
    public void A_station_whose_count_has_not_shown_the_last_visit_is_refused()
    {
        town.Van("07:05", VanEventType.Arrived, "A", load: 5);
        town.Van("07:07", VanEventType.Finished, "A", load: 3);

        Answer("07:10", Route(Stop("A", 1)));

        Assert.Equal("Unconfirmed 0/1", Corrections);
    }

    [Fact]
    public void A_stop_may_wait_or_be_only_for_broken_bikes()
    {
        town.Send(new StationStatus("broken", Town.At("07:00").ToInstant(), "B", Bikes: 5) { Broken = 2 });

        Answer("07:00", Route(Stop("A", 1) with { NotBefore = Town.At("08:00") }, Stop("B", 0), Stop("depot", 0)));

        Assert.Equal(("A 08:00 +1 → B 08:06 → depot 08:17", ""), (town.Plan(), Corrections));
    }

    [Theory]
    [InlineData("finished", "A")]
    [InlineData("departed", "B")]
    public void A_van_that_is_left_out_goes_on_with_its_route_and_never_goes_back(string type, string place)
    {
        Answer("07:00", Route(Stop("A", 3), Stop("B", -2)));
        town.Van("07:00", VanEventType.Departed, "A", load: 5);
        town.Van("07:05", VanEventType.Arrived, "A", load: 5);
        town.Status("07:06", "A", bikes: 6);

        town.Van("07:06", WireName<VanEventType>.Values[type], place, load: 4);

        Assert.Equal("B 07:11 -2 → depot 15:00", town.Plan());
    }

    private static AskedStop Stop(string place, int bikes) => new(Town.Place(place), bikes);

    private static AskedRoute Route(params AskedStop[] stops) =>
        new(Town.FirstVan, PinnedBikes: null, BreakAt: null, stops);

    private void Answer(string time, params AskedRoute[] routes)
    {
        answer.Routes = routes;
        town.Clock(time);
    }

    /// <summary>Gives its routes once, and then leaves every van out.</summary>
    private sealed class NextAnswer : IPolicy
    {
        public AskedRoute[] Routes { get; set; } = [];

        public AnswerCounts Counts { get; } = new();

        public void Replan(Epoch epoch)
        {
            new RouteApplier(epoch, Counts).Apply(Routes);
            Routes = [];
        }
    }
}
