using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Feed;

public class SamplingTests
{
    [Theory]
    [InlineData(nameof(DayKind.Working), 1, "2025-06-11")]
    [InlineData(nameof(DayKind.Working), 7, "2025-06-09")]
    [InlineData(nameof(DayKind.Saturday), 1, "2025-06-14")]
    [InlineData(nameof(DayKind.Sunday), 1, "2025-06-08")]
    public void The_first_day_is_of_the_kind_and_month_asked_for(string kind, int days, string date)
    {
        var sampling = new Sampling(Count: 1, Seed: 1)
        {
            Kind = Enum.Parse<DayKind>(kind),
            Month = 6,
            Days = days,
        };

        Assert.Equal(date, $"{sampling.FirstDay(new Town().Forecast()):uuuu-MM-dd}");
    }

    [Fact]
    public void Whole_trips_take_the_fitted_time_and_end_where_and_when_returns_are_forecast()
    {
        var forecast = CityFolder.Open(null, TestLog.Failing).ReadForecast(needed: true);
        var scenarios = ScenarioSampler.Sample(forecast, new Sampling(Count: 60, Seed: 1) { WholeTrips = true });
        var trips = Enumerable.Range(0, 60).SelectMany(index => scenarios.Make(index).Requests).ToList();
        var outlook = forecast.From(scenarios.Make(0).FirstDay);
        var morning = trips.Where(trip => trip.EndedAt < outlook.StartOf(48)).CountBy(trip => trip.To).ToDictionary();
        var expected = forecast
            .City.StationPlaces.Select(station => outlook.Returns(station)[..48].ToArray().Sum())
            .ToList();

        Assert.DoesNotContain(trips, trip => trip.From == Trip.UnknownStation || trip.To == Trip.UnknownStation);
        Assert.Equal(24, trips.Average(trip => (trip.EndedAt - trip.StartedAt) / 60.0), 2.0);
        Assert.InRange(
            expected.Select((returns, station) => Math.Abs(morning[station] / 60.0 - returns)).Sum() / expected.Sum(),
            0,
            0.06
        );
    }
}
