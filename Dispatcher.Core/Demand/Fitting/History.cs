using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Past trips. Each is kept as eight bytes: the station and the minute of both its ends.</summary>
internal sealed class History(City city)
{
    /// <summary>A day with less than this share of the median trips of the days around it is an outage.</summary>
    private const double OutageShare = 0.05;

    private const int DaysComparedOnEachSide = 7;

    private readonly Dictionary<LocalDate, RecordedDay> days = [];
    private readonly JourneyCounts journeys = new(city.Stations.Count);

    /// <summary>By the number of the slot since 1970. It saves converting every trip to local time.</summary>
    private readonly Dictionary<long, LocalSlot> localSlots = [];

    public City City => city;

    public static History Of(City city, IEnumerable<Trip> trips)
    {
        var history = new History(city);
        foreach (var trip in trips)
            history.Add(trip);
        return history;
    }

    public void Add(Trip trip)
    {
        var startDay = AddTripEnd(trip.StartedAt, trip.From, Side.Rentals);
        startDay.Trips++;
        AddTripEnd(trip.EndedAt, trip.To, Side.Returns);
        journeys.Add(trip);
    }

    /// <summary>
    /// Adds lone rentals and returns that were seen live. A day that was watched only in part would look like a quiet
    /// day, so such days are used only if no day was watched whole.
    /// </summary>
    /// <returns>How many were added.</returns>
    public (int Rentals, int Returns) AddWatchedRequests(IEnumerable<Trip> requests, IReadOnlySet<LocalDate> wholeDays)
    {
        var rentals = 0;
        var returns = 0;
        foreach (var request in requests)
        {
            if (wholeDays.Count > 0 && !wholeDays.Contains(city.Calendar.DateOf(request.StartedAt)))
                continue;
            Add(request);
            if (request.From == Trip.UnknownStation)
                returns++;
            else
                rentals++;
        }
        return (rentals, returns);
    }

    public Journeys Journeys() => journeys.Fit();

    /// <summary>
    /// The days in order. Days with almost no trips are left out: an outage, or the edge of an export, is not a quiet
    /// day.
    /// </summary>
    public List<RecordedDay> Days(IReadOnlyDictionary<LocalDate, Weather>? weather = null)
    {
        var ordered = days.Values.Where(day => day.Trips > 0).OrderBy(day => day.Date).ToList();
        foreach (var day in ordered)
            day.Type = DayType.Of(day.Date, city.Calendar, weather?.GetValueOrDefault(day.Date) ?? Weather.Unknown);
        return [.. ordered.Where((day, index) => day.Trips >= OutageShare * MedianTripsAround(ordered, index))];
    }

    private static int MedianTripsAround(List<RecordedDay> days, int index)
    {
        var first = Math.Max(0, index - DaysComparedOnEachSide);
        var end = Math.Min(days.Count, index + DaysComparedOnEachSide + 1);
        var trips = days[first..end].ConvertAll(day => day.Trips);
        trips.Sort();
        return trips[trips.Count / 2];
    }

    /// <returns>The local day of <paramref name="at"/>.</returns>
    private RecordedDay AddTripEnd(Moment at, int station, Side side)
    {
        var (slotNumber, secondOfSlot) = Math.DivRem(at.UnixSeconds, DayRates.SlotSeconds);
        var slot = LocalSlotOf(slotNumber, at);
        if (station != Trip.UnknownStation)
            slot.Day.Add(station, side, slot.FirstMinute + (int)secondOfSlot / Seconds.PerMinute);
        return slot.Day;
    }

    private LocalSlot LocalSlotOf(long slotNumber, Moment at)
    {
        if (localSlots.TryGetValue(slotNumber, out var known))
            return known;

        var local = city.Calendar.LocalTimeOf(at);
        if (!days.ContainsKey(local.Date))
            days[local.Date] = new RecordedDay(local.Date);
        var slot = new LocalSlot(days[local.Date], DayRates.SlotOf(local.TimeOfDay) * RecordedDay.SlotMinutes);
        localSlots[slotNumber] = slot;
        return slot;
    }

    private sealed record LocalSlot(RecordedDay Day, int FirstMinute);
}
