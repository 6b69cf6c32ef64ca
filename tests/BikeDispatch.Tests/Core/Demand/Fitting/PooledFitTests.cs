using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Tests.Core.Demand.Fitting;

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
        Assert.Equal(
            20,
            PooledFit.Fit(City, Commutes(0, 1)).For(new DayType(IsoDayOfWeek.Sunday, 5)).Rentals(0).ToArray().Sum(),
            0.2
        );

    [Fact]
    public void Weekends_are_kept_apart_from_working_days()
    {
        var model = PooledFit.Fit(City, [.. Commutes(0, 1), .. Commutes(3).Take(2), .. Commutes(10).Take(2)]);

        Assert.Equal(2, model.For(new DayType(IsoDayOfWeek.Saturday, 5)).Rentals(0).ToArray().Sum(), 0.2);
    }

    [Fact]
    public void A_day_with_a_stray_trip_is_an_outage() =>
        Assert.Equal(4, History.Of(City, [.. Commutes(0, 0, 1, 1, 5, 5, 6, 6), .. Commutes(2).Take(1)]).Days().Count);

    [Fact]
    public void A_station_that_opened_late_is_averaged_over_its_own_days()
    {
        var late = Enumerable
            .Range(14, 14)
            .SelectMany(day => Enumerable.Repeat(Town.Trip("C", "08:05", "D", "08:35", day - 10), 10));
        var rates = PooledFit
            .Fit(City, [.. Commutes([.. Enumerable.Range(-10, 28)]), .. late])
            .For(new DayType(IsoDayOfWeek.Wednesday, 5));

        Assert.Equal(10, rates.Rentals(2).ToArray().Sum(), 0.5);
    }

    [Fact]
    public void Months_and_weather_scale_the_city_and_a_month_without_days_borrows_from_the_nearest()
    {
        // May has 40 trips when sunny and 20 when rainy; September has twice that.
        int[] days = [.. Enumerable.Range(-12, 28), .. Enumerable.Range(112, 28)];
        var weather = days.ToDictionary(
            day => Town.Wednesday.PlusDays(day),
            day => day % 2 == 0 ? Weather.Sunny : Weather.Rainy
        );
        var trips = days.SelectMany(TripsOn);
        var model = PooledFit.Fit(City, History.Of(City, trips).Days(weather));

        Assert.Equal(40, Trips(5, Weather.Sunny), 2.0);
        Assert.Equal(20, Trips(5, Weather.Rainy), 2.0);
        Assert.Equal(30, Trips(5, Weather.Unknown), 2.0);
        Assert.Equal(80, Trips(10, Weather.Sunny), 4.0);
        Assert.Equal(40, Trips(3, Weather.Sunny), 2.0);

        IEnumerable<Trip> TripsOn(int day)
        {
            var weatherFactor = day % 2 == 0 ? 2 : 1;
            var monthFactor = day > 100 ? 2 : 1;
            return Commutes([.. Enumerable.Repeat(day, weatherFactor * monthFactor)]);
        }

        double Trips(int month, Weather sky) =>
            model.For(new DayType(IsoDayOfWeek.Tuesday, month, sky)).Rentals(0).ToArray().Sum();
    }

    private static IEnumerable<Trip> Commutes(params int[] days) =>
        days.SelectMany(day => Enumerable.Repeat(Town.Trip("A", "08:05", "B", "08:35", day), 20));
}
