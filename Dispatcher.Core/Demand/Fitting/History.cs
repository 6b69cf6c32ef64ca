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
    private readonly LocalSlots slots = new(city.Calendar);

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

    public Journeys Journeys() => journeys.Fit();

    public List<RecordedDay> Days(IReadOnlyDictionary<LocalDate, Weather>? weather = null) =>
        UsableDays(days.Values, city.Calendar, weather);

    /// <summary>
    /// The days in order, with their types. Days with almost no trips are left out: an outage, or the edge of an
    /// export, is not a quiet day.
    /// </summary>
    public static List<RecordedDay> UsableDays(
        IEnumerable<RecordedDay> days,
        CityCalendar calendar,
        IReadOnlyDictionary<LocalDate, Weather>? weather
    )
    {
        var ordered = days.Where(day => day.Trips > 0).OrderBy(day => day.Date).ToList();
        foreach (var day in ordered)
            day.Type = DayType.Of(day.Date, calendar, weather?.GetValueOrDefault(day.Date) ?? Weather.Unknown);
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
        var slot = slots.Of(at);
        if (!days.TryGetValue(slot.Date, out var day))
        {
            day = new RecordedDay(slot.Date);
            days[slot.Date] = day;
        }
        var minuteOfSlot = (int)(at.UnixSeconds % DayRates.SlotSeconds) / Seconds.PerMinute;
        if (station != Trip.UnknownStation)
            day.Add(station, side, slot.Slot * RecordedDay.SlotMinutes + minuteOfSlot);
        return day;
    }
}
