using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Studies.Periods;

namespace BikeDispatch.Tests.Feed.Studies;

public class JoinedRequestsTests
{
    private static readonly City City = new(new Town().Definition);

    [Fact]
    public void A_return_goes_to_the_nearest_rider_who_is_out() =>
        Assert.Equal(
            [Town.Trip("D", "08:01", "C", "08:10"), Town.Trip("A", "08:00", "B", "08:20")],
            JoinedRequests.Of(
                City,
                [Rental("A", "08:00"), Return("B", "08:20"), Return("C", "08:10"), Rental("D", "08:01")]
            )
        );

    [Fact]
    public void One_poll_may_show_both_ends() =>
        Assert.Equal(
            [Town.Trip("B", "08:00", "A", "08:00")],
            JoinedRequests.Of(City, [Return("A", "08:00"), Rental("B", "08:00")])
        );

    [Fact]
    public void A_bike_that_staff_added_or_took_away_is_no_trip() =>
        Assert.Empty(JoinedRequests.Of(City, [Return("A", "07:00"), Rental("B", "08:00"), Return("A", "12:00")]));

    private static Trip Rental(string station, string time) =>
        Town.Trip(station, time, station, time) with
        {
            To = Trip.UnknownStation,
        };

    private static Trip Return(string station, string time) =>
        Town.Trip(station, time, station, time) with
        {
            From = Trip.UnknownStation,
        };
}
