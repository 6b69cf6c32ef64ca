using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Periods;

/// <summary>What is known of a city's past: its counts, its trips, or both.</summary>
internal sealed record PastRecord(City City, CountHistory? Counts, IReadOnlyList<Trip>? Trips)
{
    /// <summary>The days that every source covers whole, in order.</summary>
    public List<LocalDate> UsableDays()
    {
        if (Trips is null)
            return [.. Counts!.WholeDays];
        var withTrips = History.Of(City, Trips).Days().Select(day => day.Date);
        return [.. withTrips.Where(date => Counts?.IsWhole(date) ?? true)];
    }

    public TimeRange TimeOf(DateInterval dates) =>
        new(City.Calendar.StartOf(dates.Start), City.Calendar.StartOf(dates.End.PlusDays(1)));
}
