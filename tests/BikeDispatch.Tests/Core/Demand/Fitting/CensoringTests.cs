using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Core.Demand.Fitting;

public class CensoringTests(ITestOutputHelper output)
{
    [Fact]
    public void The_correction_removes_most_of_the_bias_at_stations_that_are_often_empty()
    {
        var bundled = CityFolder.Open(null, TestLog.Failing).ReadForecast(needed: true);
        var city = bundled.City;
        var wednesday = new DayType(IsoDayOfWeek.Wednesday, 5);
        var truth = bundled.Model.For(wednesday);
        var forecast = new Forecast(city, DemandModel.Always(truth));
        var history = new History(city);
        var counts = new CountCollector(city);
        var sixWeeks = ScenarioSampler.Sample(forecast, new Sampling(Count: 1, Seed: 1) { Days = 42 });
        new Evaluation { Record = Observe }.Run(new Trial("", forecast, () => new NonePolicy(), sixWeeks));
        var availability = ObservedDemand.AvailabilityIn(counts.Finish());

        var oftenEmpty = Enumerable
            .Range(0, city.Stations.Count)
            .Where(station => DaytimeAvailability(station) < 0.8)
            .ToList();
        var plain = Bias(correction: null);
        var corrected = Bias(availability);
        output.WriteLine($"{oftenEmpty.Count} stations: bias {plain:P1} as recorded, {corrected:P1} corrected");
        Assert.True(oftenEmpty.Count >= 5 && plain < -0.15, $"{oftenEmpty.Count} stations with a bias of {plain}");
        Assert.InRange(corrected, plain / 2, -plain / 2);

        // From 07:00 to 21:00.
        double DaytimeAvailability(int station) =>
            Enumerable.Range(28, 56).Average(slot => availability.Share(wednesday.Day, Side.Rentals, station, slot));

        double Bias(Availability? correction)
        {
            var fitted = PooledFit.Fit(city, history.Days(), correction).For(wednesday);
            var fittedRentals = oftenEmpty.Sum(station => fitted.Rentals(station).ToArray().Sum());
            var trueRentals = oftenEmpty.Sum(station => truth.Rentals(station).ToArray().Sum());
            return fittedRentals / trueRentals - 1;
        }

        void Observe(Message message)
        {
            if (message is not StationStatus status || !city.TryFindStation(status.Station, out var station))
                return;
            var at = Moment.Of(status.At);
            counts.Add(station.Index, new StationReading(at, status.Bikes, status.FreeStands!.Value));
            if (status.Cause == StatusCause.Rental)
                history.Add(new Trip(at, at, station.Index, Trip.UnknownStation));
        }
    }
}
