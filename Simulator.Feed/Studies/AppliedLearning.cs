using BikeDispatch.Cities;
using BikeDispatch.Dispatching.Learning;

namespace BikeDispatch.Feed.Studies;

/// <summary>The part of what a service has learnt that a simulation of one city can use.</summary>
/// <param name="Pace">Relative to that city's own settings. Null if too few stops were timed.</param>
/// <param name="FeedLagSeconds">Null if none was learnt, or if the city is simulated in the plain world.</param>
internal sealed record AppliedLearning(string CityName, Pace? Pace, int StopsTimed, int? FeedLagSeconds)
{
    public bool IsEmpty => Pace is null && FeedLagSeconds is null;

    public static AppliedLearning Of(Learnt learnt, CityDefinition city)
    {
        var pace = learnt.StopsTimed >= PaceLearner.FewestStops ? learnt.Pace : null;
        var usesLag = city.World.Street is not null && learnt.FeedLagSeconds > 0;
        return new AppliedLearning(city.Name, pace, learnt.StopsTimed, usesLag ? learnt.FeedLagSeconds : null);
    }

    public CityDefinition ApplyTo(CityDefinition city)
    {
        var paced = Pace?.ApplyTo(city) ?? city;
        if (city.World.Street is not { } street)
            return paced;

        // The learnt times are the true ones, so the street must not lengthen them again.
        if (Pace is not null)
            street = street with { DrivingFactor = 1, ParkingFactor = 1, HandlingFactor = 1 };
        // A service learns only the lag that the counts' own times do not admit.
        if (FeedLagSeconds is { } lag)
        {
            var pollSeconds = street.PollSeconds > 0 ? street.PollSeconds : StreetSettings.Realistic.PollSeconds;
            street = street with { PollSeconds = pollSeconds, LagSeconds = lag, Undated = true };
        }
        return paced with { World = city.World with { Street = street } };
    }

    /// <summary>For a study's assumptions.</summary>
    public string Describe()
    {
        var times = Pace is null
            ? $"The service has timed too few stops to learn the times of {CityName}."
            : $"The times of {CityName} are those that the service learnt from {StopsTimed} stops: "
                + $"driving takes {Pace.DrivingFactor:0.##} times as long as city.json says, "
                + $"parking {Pace.Handling.ParkingSeconds} s and moving a bike {Pace.Handling.SecondsPerBike} s.";
        return FeedLagSeconds is { } lag ? $"{times} The feed's lag of {lag} s is the one that it learnt." : times;
    }
}
