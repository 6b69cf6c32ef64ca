using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Tests.Core.Demand;

public class PooledFitTests
{
    private static readonly City City = new(new Town().Definition);

    [Fact]
    public void A_steady_commute_is_found_at_its_hour_and_days_without_data_do_not_dilute_it()
    {
        var rates = PooledFit.Fit(City, Commutes(0, 7, 21, 28, 70)).For(new DayType(IsoDayOfWeek.Wednesday, 5));

        Assert.Equal(20, rates.Rentals(0).ToArray().Sum(), 0.2);
        Assert.Equal(20, rates.Rentals(0)[31..34].ToArray().Sum(), 0.2);
        Assert.Equal(20, rates.Returns(1)[33..36].ToArray().Sum(), 0.2);
        Assert.Equal(0, rates.Returns(0).ToArray().Sum());
    }

    [Fact]
    public void A_kind_of_day_that_the_history_lacks_borrows_from_the_rest() =>
        Assert.Equal(20, PooledFit.Fit(City, Commutes(0, 1)).For(new DayType(IsoDayOfWeek.Sunday, 5)).Rentals(0).ToArray().Sum(), 0.2);

    [Fact]
    public void Weekends_are_kept_apart_from_working_days()
    {
        var model = PooledFit.Fit(City, [.. Commutes(0, 1), .. Commutes(3).Take(2), .. Commutes(10).Take(2)]);

        Assert.Equal(2, model.For(new DayType(IsoDayOfWeek.Saturday, 5)).Rentals(0).ToArray().Sum(), 0.2);
    }

    private static IEnumerable<Trip> Commutes(params int[] days) => days.SelectMany(day => Enumerable.Repeat(Town.Trip("A", "08:05", "B", "08:35", day), 20));
}
