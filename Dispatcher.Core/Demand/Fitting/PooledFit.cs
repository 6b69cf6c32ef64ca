using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// Fits rates on all the days of a history, from broad to narrow: the city's curve for working days or weekends, the
/// station's share of it, the station's own curve in ever finer windows, and last the day of the week. So a quiet
/// station keeps a smooth curve, and a busy one gets its own peaks. The month and the weather scale the whole city.
/// </summary>
/// <remarks>A weekday is a number from 0, which is Monday, to 6.</remarks>
internal sealed class PooledFit
{
    private const int Slots = DayRates.Slots;

    // These two keep a divisor above zero.
    private const float LeastDays = 1e-3f;
    private const float LeastCityRate = 1e-4f;

    private static readonly int[] WorkingDays = [0, 1, 2, 3, 4];
    private static readonly int[] WeekendDays = [5, 6];
    private static readonly int[] WholeWeek = [.. WorkingDays, .. WeekendDays];

    private static readonly Shrinkage[] StationSteps =
    [
        new(SlotsEachSide: 16, PriorTrips: 4),
        new(SlotsEachSide: 5, PriorTrips: 4),
        new(SlotsEachSide: 1, PriorTrips: 14),
    ];
    private static readonly Shrinkage CityDayStep = new(SlotsEachSide: 4, PriorTrips: 100);
    private static readonly Shrinkage StationWorkingDayStep = new(SlotsEachSide: 3, PriorTrips: 30);
    private static readonly Shrinkage StationWeekendDayStep = new(SlotsEachSide: 3, PriorTrips: 10);

    private readonly int stationCount;
    private readonly Availability? availability;
    private readonly ObservedDays observedDays;
    private readonly DayRates[] tripsByWeekday;
    private readonly DayRates[] ratesByWeekday;

    private PooledFit(int stationCount, IReadOnlyList<RecordedDay> days, Seasons seasons, Availability? availability)
    {
        this.stationCount = stationCount;
        this.availability = availability;
        observedDays = new ObservedDays(stationCount, days, seasons);
        tripsByWeekday = Array.ConvertAll(WholeWeek, _ => new DayRates(stationCount));
        ratesByWeekday = Array.ConvertAll(WholeWeek, _ => new DayRates(stationCount));
        foreach (var day in days)
            day.AddTo(tripsByWeekday[day.Weekday]);
    }

    public static DemandModel Fit(City city, IEnumerable<Trip> trips)
    {
        var history = History.Of(city, trips);
        return Fit(city, history.Days()) with { Journeys = history.Journeys() };
    }

    public static DemandModel Fit(City city, IReadOnlyList<RecordedDay> days, Availability? availability = null)
    {
        var seasons = new Seasons(days);
        var fit = new PooledFit(city.Stations.Count, days, seasons, availability);
        foreach (var side in Enum.GetValues<Side>())
        {
            fit.FitWeekdays(WorkingDays, side, StationWorkingDayStep);
            fit.FitWeekdays(WeekendDays, side, StationWeekendDayStep);
        }
        var demandByType = DayType.All.Select(type => new DayDemand((int)type.Day - 1, seasons.Factor(type)));
        return new DemandModel(fit.ratesByWeekday, [.. demandByType])
        {
            UsualMonth = Seasons.UsualMonth(days),
            FittedOn = RecordedDay.SpanOf(days),
            Variation = VariationFit.Fit(city.Stations.Count, days, seasons),
        };
    }

    private void FitWeekdays(int[] weekdays, Side side, Shrinkage stationDayStep)
    {
        // If the history has none of these weekdays, all its other days are used in their place.
        var sourceDays = weekdays.Any(weekday => observedDays.OfCity(weekday) > 0) ? weekdays : WholeWeek;
        var cityCurve = CityCurve(sourceDays, side);
        var cityDayCurves = Array.ConvertAll(weekdays, weekday => CityDayCurve(cityCurve, weekday, side));
        var cityTrips = Math.Max(1, CityTrips(WholeWeek, side).Sum());
        var cityTripsPerDay = cityTrips / CityDays(WholeWeek);

        for (var station = 0; station < stationCount; station++)
        {
            var share = StationTripsPerDay(side, station) / cityTripsPerDay;
            var stationCurve = Array.ConvertAll(cityCurve, rate => rate * share);
            var trips = StationTrips(sourceDays, side, station);
            var daysOpen = DaysOpen(sourceDays, side, station);
            foreach (var step in StationSteps)
                step.Refine(stationCurve, trips, daysOpen);

            foreach (var (index, weekday) in weekdays.Index())
            {
                var rates = ratesByWeekday[weekday].Of(side, station);
                for (var slot = 0; slot < Slots; slot++)
                    rates[slot] = stationCurve[slot] * cityDayCurves[index][slot] / cityCurve[slot];
                var weekdayTrips = tripsByWeekday[weekday].Of(side, station);
                stationDayStep.Refine(rates, weekdayTrips, DaysOpen([weekday], side, station));
            }
        }
    }

    /// <summary>The whole city's trips a day in each slot, smoothed a little.</summary>
    private float[] CityCurve(int[] weekdays, Side side)
    {
        // The window's weights are a half, one and a half.
        const int WindowWeight = 2;
        var curve = new float[Slots];
        var days = CityDays(weekdays);
        Shrinkage.WindowSums(CityTrips(weekdays, side), slotsEachSide: 1, curve);
        for (var slot = 0; slot < Slots; slot++)
            curve[slot] = curve[slot] / WindowWeight / days + LeastCityRate;
        return curve;
    }

    private float[] CityDayCurve(float[] cityCurve, int weekday, Side side)
    {
        float[] curve = [.. cityCurve];
        float[] days = [.. Enumerable.Repeat(observedDays.OfCity(weekday), Slots)];
        CityDayStep.Refine(curve, CityTrips([weekday], side), days);
        return curve;
    }

    private float CityDays(int[] weekdays) => Math.Max(LeastDays, weekdays.Sum(observedDays.OfCity));

    private float StationTripsPerDay(Side side, int station)
    {
        var days = Math.Max(LeastDays, observedDays.OfStation(station, WholeWeek));
        return StationTrips(WholeWeek, side, station).Sum() / days;
    }

    /// <summary>For each slot, the days' worth of time in which a trip could have been recorded.</summary>
    private float[] DaysOpen(ReadOnlySpan<int> weekdays, Side side, int station)
    {
        var days = new float[Slots];
        Array.Fill(days, observedDays.OfStation(station, weekdays));
        if (availability is null)
            return days;

        var firstWeekday = (IsoDayOfWeek)(weekdays[0] + 1);
        for (var slot = 0; slot < Slots; slot++)
            days[slot] *= availability.Share(firstWeekday, side, station, slot);
        return days;
    }

    private float[] CityTrips(int[] weekdays, Side side) => Trips(weekdays, side, firstStation: 0, stationCount);

    private float[] StationTrips(int[] weekdays, Side side, int station) => Trips(weekdays, side, station, count: 1);

    /// <summary>The trips in each slot, added up over some weekdays and a range of stations.</summary>
    private float[] Trips(int[] weekdays, Side side, int firstStation, int count)
    {
        var sum = new float[Slots];
        foreach (var weekday in weekdays)
        {
            for (var station = firstStation; station < firstStation + count; station++)
            {
                var trips = tripsByWeekday[weekday].Of(side, station);
                for (var slot = 0; slot < Slots; slot++)
                    sum[slot] += trips[slot];
            }
        }
        return sum;
    }
}
