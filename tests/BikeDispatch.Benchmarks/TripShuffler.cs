using BikeDispatch.Demand;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Moves each trip of a history to a random day of the same kind, at the same time of day. If riders came as the
/// sampler assumes, that would change nothing but the luck.
/// </summary>
internal sealed class TripShuffler(Forecast forecast, Scenario history)
{
    private readonly CityCalendar calendar = forecast.City.Calendar;

    /// <param name="keepLevels">Whether each day gets about its recorded number of trips, or its forecast one.</param>
    public Scenario Shuffle(int seed, bool keepLevels)
    {
        var random = new SeededRandom((ulong)seed);
        var moved = new List<Trip>();
        foreach (var sameKind in history.Requests.GroupBy(DateOf).GroupBy(day => DayType.Of(day.Key, calendar).Kind))
        {
            var days = sameKind.ToList();
            var totals = new double[days.Count];
            foreach (var (index, day) in days.Index())
                totals[index] = (index == 0 ? 0 : totals[index - 1]) + (keepLevels ? day.Count() : Expected(day.Key));

            foreach (var day in days)
            {
                foreach (var trip in day)
                {
                    var shift = calendar.StartOf(days[random.Pick(totals)].Key) - calendar.StartOf(day.Key);
                    moved.Add(Later(trip, shift));
                }
            }
        }
        return history with { Requests = [.. moved.OrderBy(trip => trip.StartedAt.UnixSeconds)] };
    }

    private static Trip Later(Trip trip, long seconds) =>
        trip with
        {
            StartedAt = trip.StartedAt + seconds,
            EndedAt = trip.EndedAt + seconds,
        };

    private LocalDate DateOf(Trip trip) => calendar.DateOf(trip.StartedAt);

    private double Expected(LocalDate date)
    {
        var rates = forecast.Model.For(DayType.Of(date, calendar));
        return Enumerable.Range(0, rates.Stations).Sum(station => rates.Rentals(station).ToArray().Sum());
    }
}
