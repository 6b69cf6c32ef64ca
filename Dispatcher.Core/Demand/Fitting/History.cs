using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Past trips, boiled down as they stream in to eight bytes each: the station and minute of both ends.</summary>
internal sealed class History(City city)
{
    private const double OutageShare = 0.05;
    private const int DaysCompared = 7;

    private readonly Dictionary<LocalDate, RecordedDay> days = [];
    private readonly Dictionary<long, Quarter> quarters = [];
    private readonly JourneyCounts journeys = new(city.Stations.Count);

    public static History Of(City city, IEnumerable<Trip> trips)
    {
        var history = new History(city);
        foreach (var trip in trips)
            history.Add(trip);
        return history;
    }

    public City City => city;

    public void Add(Trip trip)
    {
        Note(trip.StartedAt, trip.From, Side.Rentals).Trips++;
        Note(trip.EndedAt, trip.To, Side.Returns);
        journeys.Add(trip);
    }

    public Journeys Journeys() => journeys.Fit();

    /// <summary>The days in order, but for those with next to no trips: an outage or the edge of an export is not a quiet day.</summary>
    public List<RecordedDay> Days(IReadOnlyDictionary<LocalDate, Weather>? weather = null)
    {
        var all = days.Values.Where(day => day.Trips > 0).OrderBy(day => day.Date).ToList();
        foreach (var day in all)
            day.Type = DayType.Of(day.Date, city.Calendar, weather?.GetValueOrDefault(day.Date) ?? Weather.Unknown);
        return
        [
            .. all.Where(
                (day, index) =>
                {
                    var near = all[Math.Max(0, index - DaysCompared)..Math.Min(all.Count, index + DaysCompared + 1)]
                        .ConvertAll(other => other.Trips);
                    near.Sort();
                    return day.Trips >= OutageShare * near[near.Count / 2];
                }
            ),
        ];
    }

    private RecordedDay Note(Moment moment, int station, Side side)
    {
        var (key, second) = Math.DivRem(moment.UnixSeconds, DayRates.SlotSeconds);
        if (!quarters.TryGetValue(key, out var quarter))
        {
            var local = city.Calendar.LocalTimeOf(moment);
            if (!days.TryGetValue(local.Date, out var day))
                days[local.Date] = day = new RecordedDay(local.Date);
            quarters[key] = quarter = new Quarter(day, DayRates.SlotOf(local.TimeOfDay) * RecordedDay.SlotMinutes);
        }
        if (station != Trip.UnknownStation)
            quarter.Day.Add(station, side, quarter.FirstMinute + (int)second / Seconds.PerMinute);
        return quarter.Day;
    }

    private sealed record Quarter(RecordedDay Day, int FirstMinute);
}
