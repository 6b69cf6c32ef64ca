using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Feed.Studies;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Time;

namespace BikeDispatch.Tests.Feed;

public class SamplingTests
{
    private static readonly Forecast Bundled = CityFolder.Open(null, TestLog.Failing).ReadForecast(needed: true);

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

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3f, 0)]
    [InlineData(0.1f, 0.1f)]
    public void A_fit_on_days_sampled_like_a_history_finds_the_variation_that_they_were_given(
        float levelSpread,
        float balancing
    )
    {
        var model = Bundled.Model with { Variation = new DayVariation(levelSpread, balancing) };
        var sampling = new Sampling(Count: 1, Seed: 1)
        {
            Days = 70,
            WholeTrips = true,
            LikeHistory = true,
        };

        var trips = ScenarioSampler.Sample(new Forecast(Bundled.City, model), sampling).Make(0).Requests;

        var found = PooledFit.Fit(Bundled.City, trips).Variation!;
        Assert.Equal(levelSpread, found.LevelSpread, 0.06);
        Assert.Equal(balancing, found.Balancing, 0.03);
    }

    [Fact]
    public void Only_days_like_the_history_depend_on_the_variation()
    {
        var varied = new Forecast(Bundled.City, Bundled.Model with { Variation = new DayVariation(0.5f, 0.5f) });
        var plain = new Forecast(Bundled.City, Bundled.Model with { Variation = null });
        var papers = new Sampling(Count: 1, Seed: 1);

        Assert.All([papers, papers with { WholeTrips = true }], sampling =>
            Assert.Equal(sampling.Scenarios(plain).Make(0).Requests, sampling.Scenarios(varied).Make(0).Requests)
        );
    }

    [Fact]
    public void Under_two_weeks_give_no_variation()
    {
        var trips = Enumerable.Range(0, 13).Select(day => Town.Trip("A", "08:00", "B", "08:10", day));

        Assert.Null(PooledFit.Fit(new Town().Forecast().City, trips).Variation);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_no_journeys_whole_trips_still_end_where_and_when_returns_are_forecast(bool likeHistory)
    {
        var forecast = new Forecast(Bundled.City, Bundled.Model with { Journeys = null });
        var sampling = new Sampling(Count: 60, Seed: 1) { WholeTrips = true, LikeHistory = likeHistory };

        var scenarios = sampling.Scenarios(forecast);

        AssertMorningReturnsAreAsForecast(forecast, scenarios, mostError: 0.08);
        Assert.Contains("drawn by distance", AssumptionText.OfSampling(sampling, forecast));
    }

    [Fact]
    public void Whole_trips_take_the_fitted_time_and_end_where_and_when_returns_are_forecast()
    {
        var scenarios = ScenarioSampler.Sample(Bundled, new Sampling(Count: 60, Seed: 1) { WholeTrips = true });

        var trips = Enumerable.Range(0, 60).SelectMany(index => scenarios.Make(index).Requests);
        Assert.Equal(24, trips.Average(trip => (trip.EndedAt - trip.StartedAt) / 60.0), 2.0);
        AssertMorningReturnsAreAsForecast(Bundled, scenarios, mostError: 0.06);
    }

    private static void AssertMorningReturnsAreAsForecast(Forecast forecast, ScenarioSet scenarios, double mostError)
    {
        var trips = Enumerable.Range(0, 60).SelectMany(index => scenarios.Make(index).Requests).ToList();
        var outlook = forecast.From(scenarios.Make(0).FirstDay);
        var morning = trips.Where(trip => trip.EndedAt < outlook.StartOf(48)).CountBy(trip => trip.To).ToDictionary();
        var expected = forecast
            .City.StationPlaces.Select(station => outlook.Returns(station)[..48].ToArray().Sum())
            .ToList();

        Assert.DoesNotContain(trips, trip => trip.From == Trip.UnknownStation || trip.To == Trip.UnknownStation);
        Assert.InRange(
            expected.Select((returns, station) => Math.Abs(morning[station] / 60.0 - returns)).Sum() / expected.Sum(),
            0,
            mostError
        );
    }
}
