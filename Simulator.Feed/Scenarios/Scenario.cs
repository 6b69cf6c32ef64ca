using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Whole local days of riders' requests, which start from the opening stock and carry it over.</summary>
/// <param name="Requests">
/// In order of their start. One with both ends is a whole trip. One with no destination is a lone rental, and one
/// with no origin a lone return.
/// </param>
internal sealed record Scenario(LocalDate FirstDay, int Days, Trip[] Requests)
{
    public const int MostDays = 3660;

    /// <summary>Seeds the world's own random choices: which bikes break, who walks, how long legs take.</summary>
    public long Seed { get; init; }

    /// <summary>How many of the first days are left out of the figures.</summary>
    public int WarmUpDays { get; init; }

    /// <summary>Recorded trips, from the midnight before the first start to the midnight after the last.</summary>
    public static Scenario Replaying(City city, IEnumerable<Trip> trips)
    {
        var ordered = trips.OrderBy(trip => trip.StartedAt.UnixSeconds).ToArray();
        var first = city.Calendar.DateOf(ordered[0].StartedAt);
        var last = city.Calendar.DateOf(ordered[^1].StartedAt);
        var days = Period.DaysBetween(first, last) + 1;
        if (days > MostDays)
        {
            throw new InputException(
                $"--trips: the trips run from {first:uuuu-MM-dd} to {last:uuuu-MM-dd}, "
                    + $"and at most {MostDays} days can be replayed. Correct or remove the stray dates."
            );
        }
        return new Scenario(first, days, ordered);
    }

    /// <summary>The recorded trips that start on these days. One with no origin is a lone return, at its end.</summary>
    public static Scenario Replaying(City city, IEnumerable<Trip> trips, DateInterval dates)
    {
        var start = city.Calendar.StartOf(dates.Start);
        var end = city.Calendar.StartOf(dates.End.PlusDays(1));
        var requests = trips
            .Select(trip => trip.From == Trip.UnknownStation ? trip with { StartedAt = trip.EndedAt } : trip)
            .Where(trip => trip.StartedAt >= start && trip.StartedAt < end)
            .OrderBy(trip => trip.StartedAt.UnixSeconds);
        return new Scenario(dates.Start, dates.Length, [.. requests]);
    }

    public Moment StartOfDay(int day, City city) => city.Calendar.StartOf(FirstDay.PlusDays(day));
}

/// <summary>Scenarios that are made when needed, so that thousands take no memory.</summary>
internal sealed record ScenarioSet(int Count, int DaysEach, Func<int, Scenario> Make)
{
    public static ScenarioSet Of(Scenario scenario) => new(Count: 1, scenario.Days, _ => scenario);
}
