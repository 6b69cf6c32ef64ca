using BikeDispatch.Cities;

namespace BikeDispatch.Demand;

/// <summary>
/// Fits rates on all the days of a history, from broad to narrow: the city's curve for working days or weekends, the station's
/// share of it, the station's own curve in ever finer windows, and last the day of the week. A quiet station so keeps a smooth
/// curve and a busy one gets its own peaks.
/// </summary>
internal static class PooledFit
{
    private const int Slots = DayRates.Slots;

    private static readonly int[] Working = [0, 1, 2, 3, 4], Weekend = [5, 6], Week = [.. Working, .. Weekend];
    private static readonly Shrinkage[] StationSteps = [new(16, 4), new(5, 4), new(1, 14)];
    private static readonly Shrinkage CityDay = new(4, 100), StationWorkingDay = new(3, 30), StationWeekendDay = new(3, 10);

    private delegate Span<float> Side(DayRates rates, int station);

    public static DemandModel Fit(City city, IEnumerable<Trip> trips)
    {
        var counts = new WeekCounts(city);
        foreach (var trip in trips)
            counts.Add(trip);

        var week = Array.ConvertAll(Week, _ => new DayRates(city.Stations.Count));
        foreach (var group in new[] { Working, Weekend })
        {
            FitGroup(counts, group, (rates, station) => rates.Rentals(station), week);
            FitGroup(counts, group, (rates, station) => rates.Returns(station), week);
        }
        return new DemandModel(week);
    }

    private static void FitGroup(WeekCounts counts, int[] group, Side side, DayRates[] week)
    {
        var stations = week[0].Stations;
        // A history with no such day lends all that it has.
        var source = group.Any(day => counts.Days(day) > 0) ? group : Week;
        var days = Math.Max(1, source.Sum(counts.Days));
        var cityTrips = Math.Max(1, Sum(counts, Week, side, 0, stations).Sum());
        var cityCurve = new float[Slots];
        new Shrinkage(1, 0).Window(Sum(counts, source, side, 0, stations), cityCurve);
        for (var slot = 0; slot < Slots; slot++)
            cityCurve[slot] = cityCurve[slot] / 2 / days + 1e-4f;
        var dayCurves = Array.ConvertAll(group, day =>
        {
            float[] curve = [.. cityCurve];
            CityDay.Refine(curve, Sum(counts, [day], side, 0, stations), counts.Days(day));
            return curve;
        });

        var pooled = new float[Slots];
        for (var station = 0; station < stations; station++)
        {
            var share = Sum(counts, Week, side, station, station + 1).Sum() / cityTrips;
            for (var slot = 0; slot < Slots; slot++)
                pooled[slot] = cityCurve[slot] * share;
            var seen = Sum(counts, source, side, station, station + 1);
            foreach (var step in StationSteps)
                step.Refine(pooled, seen, days);

            for (var i = 0; i < group.Length; i++)
            {
                var rates = side(week[group[i]], station);
                for (var slot = 0; slot < Slots; slot++)
                    rates[slot] = pooled[slot] * dayCurves[i][slot] / cityCurve[slot];
                (group == Working ? StationWorkingDay : StationWeekendDay).Refine(rates, side(counts[group[i]], station), counts.Days(group[i]));
            }
        }
    }

    private static float[] Sum(WeekCounts counts, int[] days, Side side, int firstStation, int endStation)
    {
        var sum = new float[Slots];
        foreach (var day in days)
        {
            for (var station = firstStation; station < endStation; station++)
            {
                var trips = side(counts[day], station);
                for (var slot = 0; slot < Slots; slot++)
                    sum[slot] += trips[slot];
            }
        }
        return sum;
    }
}
