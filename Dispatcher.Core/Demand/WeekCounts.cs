using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand;

/// <summary>Trips added up by day of the week (0 is Monday; a holiday is a Sunday), station and slot.</summary>
internal sealed class WeekCounts(City city)
{
    private readonly DayRates[] counts = [.. Enumerable.Range(0, 7).Select(_ => new DayRates(city.Stations.Count))];
    private readonly HashSet<int>[] dates = [.. Enumerable.Range(0, 7).Select(_ => new HashSet<int>())];
    private readonly Dictionary<long, LocalSlot> located = [];

    public DayRates this[int day] => counts[day];

    /// <summary>How many such days had a trip. A day with none is an outage or a closure, not a day without demand.</summary>
    public int Days(int day) => dates[day].Count;

    public void Add(Trip trip)
    {
        var (start, end) = (Locate(trip.StartedAt), Locate(trip.EndedAt));
        dates[start.Day].Add(start.Date);
        if (trip.From != Trip.UnknownStation)
            counts[start.Day].Rentals(trip.From)[start.Slot]++;
        if (trip.To != Trip.UnknownStation)
            counts[end.Day].Returns(trip.To)[end.Slot]++;
    }

    private LocalSlot Locate(Moment moment)
    {
        var key = moment.UnixSeconds / DayRates.SlotSeconds;
        if (located.TryGetValue(key, out var found))
            return found;
        var local = city.Calendar.LocalTimeOf(moment);
        var day = (int)DayType.Of(local.Date, city.Calendar).Day - 1;
        return located[key] = new LocalSlot(day, Period.DaysBetween(default, local.Date), DayRates.SlotOf(local.TimeOfDay));
    }

    private sealed record LocalSlot(int Day, int Date, int Slot);
}
