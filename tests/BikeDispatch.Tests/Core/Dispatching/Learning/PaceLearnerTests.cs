using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;
using BikeDispatch.Messages;
using static BikeDispatch.Messages.VanEventType;

namespace BikeDispatch.Tests.Core.Dispatching.Learning;

public class PaceLearnerTests
{
    private readonly City city = new(new Town().Definition);

    [Fact]
    public void Vans_that_keep_to_the_settings_change_nothing() =>
        Assert.Equal(Pace.Of(city.Definition), Learn(drivingFactor: 1, parking: 60, secondsPerBike: 60).Travel.Pace);

    [Theory]
    [InlineData(1.5, 150, 90, 0)]
    [InlineData(0.7, 30, 20, 0)]
    [InlineData(1.5, 150, 90, 0.2)]
    public void It_finds_the_true_times_although_some_taps_are_wrong(
        double factor,
        int parking,
        int perBike,
        double wrongShare
    )
    {
        var pace = Learn(factor, parking, perBike, wrongShare).Travel.Pace;

        Assert.Equal(factor, pace.DrivingFactor, tolerance: 0.03);
        Assert.InRange(pace.Handling.ParkingSeconds, parking - 5, parking + 5);
        Assert.InRange(pace.Handling.SecondsPerBike, perBike - 1, perBike + 1);
    }

    [Fact]
    public void Drives_that_vary_give_a_margin_for_the_way_home()
    {
        var travel = Learn(drivingFactor: 1, parking: 60, secondsPerBike: 60, spread: 0.4).Travel;

        Assert.InRange(travel.Pace.HomeMargin, 0.2, 0.4);
        var leaveBy = travel.LeaveForHomeBy(Town.Place("D"), Town.At("15:00"));
        // The drive from D takes 17 minutes.
        Assert.InRange((Town.At("15:00") - leaveBy) / 60, 19, 25);
    }

    [Fact]
    public void The_dispatcher_plans_with_what_the_taps_taught_it_until_a_reset()
    {
        var town = new Town().Dispatch("greedy").Start();
        // Each drive of a kilometre takes 10 minutes, not 5, and each bike 2, not 1.
        for (var stop = 0; stop < 24; stop++)
        {
            var left = Town.Time("07:00").PlusMinutes(15 * stop);
            var place = stop % 2 == 0 ? "A" : "depot";
            town.Van($"{left:HH:mm}", Departed, place, 5 + stop % 2);
            town.Van($"{left.PlusMinutes(10):HH:mm}", Arrived, place, 5 + stop % 2);
            town.Van($"{left.PlusMinutes(12):HH:mm}", Finished, place, 6 - stop % 2);
        }
        town.Status("13:00", "B", 0);
        town.Clock("13:00");
        Assert.StartsWith("B 13:17", town.Plan());
        Assert.InRange(town.Dispatcher.Learnt.Pace.Handling.SecondsPerBike, 110, 120);

        town.Dispatcher.Apply(new Reset("reset", Town.At("13:00").ToInstant()));

        Assert.Equal(
            new Learnt(Pace.Of(city.Definition), StopsTimed: 0, FeedLagSeconds: null, MovesShown: 0),
            town.Dispatcher.Learnt
        );
    }

    [Fact]
    public void Writing_what_was_learnt_into_the_settings_does_not_slow_the_vans_twice()
    {
        var before = Learn(drivingFactor: 1.5, parking: 150, secondsPerBike: 90);
        var after = new PaceLearner(new City(before.Travel.Pace.ApplyTo(city.Definition)));

        after.Restore(before.Stops);

        Assert.Equal(1, after.Travel.Pace.DrivingFactor, tolerance: 0.02);
    }

    /// <param name="wrongShare">
    /// Half of these tap Arrived after the work, and half tap Done a quarter of an hour late.
    /// </param>
    private PaceLearner Learn(
        double drivingFactor,
        int parking,
        int secondsPerBike,
        double wrongShare = 0,
        double spread = 0
    )
    {
        var random = new Random(1);
        var learner = new PaceLearner(city);
        for (var stop = 0; stop < 200; stop++)
        {
            var to = Place.Station(random.Next(4));
            var driving = (to.Index + 1) * 240 * drivingFactor * (1 + spread * (2 * random.NextDouble() - 1));
            var bikes = random.Next(1, 8);
            var timed = new TimedStop(
                Place.Depot,
                to,
                Town.At("07:00") + stop,
                (int)driving + parking,
                bikes * secondsPerBike,
                bikes
            );
            var slip = random.NextDouble();
            if (slip < wrongShare / 2)
                timed = timed with { LegSeconds = timed.LegSeconds + timed.WorkSeconds, WorkSeconds = 2 };
            else if (slip < wrongShare)
                timed = timed with { WorkSeconds = timed.WorkSeconds + 900 };
            learner.Add(timed);
        }
        return learner;
    }
}
