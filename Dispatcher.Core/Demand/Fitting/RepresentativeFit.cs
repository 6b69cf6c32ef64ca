using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// The paper's method: one past day stands for each type of day. Each station's cumulative rentals and returns on it are made
/// piecewise linear, and the slopes are the rates.
/// </summary>
/// <param name="Threshold">How many bikes the line may stray from the cumulative curve.</param>
/// <param name="Given">Days that stand for their own type. For other types, the most typical day is taken.</param>
internal sealed record RepresentativeFit(double Threshold, IReadOnlyCollection<LocalDate> Given)
{
    public const double DefaultThreshold = 2;

    private const int LeastDays = 3;
    private const int PartsOfDay = 8;

    public DemandModel Fit(City city, IReadOnlyList<RecordedDay> days, Availability? availability = null)
    {
        var typical = new Dictionary<string, RecordedDay>();
        var byType = DayType
            .All.GroupBy(type => (type.Kind, type.Month, type.Weather))
            .ToDictionary(
                same => same.Key,
                same =>
                {
                    var pool = Pool(days, same.First());
                    var key = string.Join(",", pool.Select(day => Period.DaysBetween(default, day.Date)));
                    return pool.Find(day =>
                        Given.Contains(day.Date) && Distance(day, same.First()) == Distance(pool[0], same.First())
                    )
                        ?? (
                            typical.TryGetValue(key, out var known)
                                ? known
                                : typical[key] = MostTypical(pool, city.Stations.Count)
                        );
                }
            );
        var chosen = byType.Values.Distinct().ToList();
        return new DemandModel(
            chosen.ConvertAll(day => RatesOf(day, city.Stations.Count, availability)),
            [
                .. DayType.All.Select(type => new DayDemand(
                    chosen.IndexOf(byType[(type.Kind, type.Month, type.Weather)]),
                    1
                )),
            ]
        )
        {
            UsualMonth = Seasons.UsualMonth(days),
        };
    }

    /// <summary>The minutes at which the line bends, both ends included. It is split at its farthest point until all are near.</summary>
    public static List<int> Breakpoints(int[] cumulative, double threshold)
    {
        List<int> bends = [0, cumulative.Length - 1];
        for (var segment = 0; segment < bends.Count - 1; )
        {
            var from = bends[segment];
            var to = bends[segment + 1];
            var slope = (double)(cumulative[to] - cumulative[from]) / (to - from);
            var farthest = -1;
            var distance = threshold;
            for (var minute = from + 1; minute < to; minute++)
            {
                if (
                    Math.Abs(cumulative[minute] - cumulative[from] - slope * (minute - from)) is var gap
                    && gap > distance
                )
                {
                    farthest = minute;
                    distance = gap;
                }
            }
            if (farthest < 0)
                segment++;
            else
                bends.Insert(segment + 1, farthest);
        }
        return bends;
    }

    /// <summary>The days of a type, nearest first; if they are few, with the nearest others of the same kind.</summary>
    private static List<RecordedDay> Pool(IReadOnlyList<RecordedDay> days, DayType type)
    {
        var ranked = days.OrderBy(day => Distance(day, type)).ToList();
        var alike = ranked.FindAll(day => day.Type.Kind == ranked[0].Type.Kind);
        var reach = Distance(alike[Math.Min(LeastDays, alike.Count) - 1], type);
        return alike.FindAll(day => Distance(day, type) <= reach);
    }

    // Another kind of day is farther than other weather, and other weather farther than the next two months.
    private static int Distance(RecordedDay day, DayType type) =>
        (
            day.Type.Kind == type.Kind ? 0
            : day.Type.Kind == DayKind.Working || type.Kind == DayKind.Working ? 200
            : 100
        )
        + (type.Weather == Weather.Unknown || day.Type.Weather == type.Weather ? 0 : 5)
        + 2 * day.Type.MonthsFrom(type.Month);

    /// <summary>The day nearest to the pool's mean, by station and part of the day.</summary>
    private static RecordedDay MostTypical(List<RecordedDay> pool, int stations)
    {
        float[] mean = new float[stations * 2 * PartsOfDay];
        float[] own = new float[mean.Length];
        foreach (var day in pool)
            Add(day, mean, 1f / pool.Count);
        return pool.MinBy(day =>
        {
            mean.CopyTo(own, 0);
            Add(day, own, -1);
            return own.Sum(gap => gap * gap);
        })!;

        static void Add(RecordedDay day, float[] counts, float weight)
        {
            for (var i = 0; i < day.Count; i++)
            {
                counts[
                    (day[i].Station * 2 + (int)day[i].Side) * PartsOfDay
                        + day[i].Minute * PartsOfDay / RecordedDay.Minutes
                ] += weight;
            }
        }
    }

    private DayRates RatesOf(RecordedDay day, int stations, Availability? availability)
    {
        var rates = new DayRates(stations);
        var cumulative = new int[RecordedDay.Minutes + 1];
        foreach (
            var curve in Enumerable
                .Range(0, day.Count)
                .GroupBy(i => day[i].Station * 2 + (int)day[i].Side, i => day[i].Minute)
        )
        {
            Array.Clear(cumulative);
            foreach (var minute in curve)
                cumulative[minute + 1]++;
            for (var minute = 1; minute < cumulative.Length; minute++)
                cumulative[minute] += cumulative[minute - 1];

            var station = curve.Key / 2;
            var side = (Side)(curve.Key % 2);
            var bends = Breakpoints(cumulative, Threshold);
            var slots = rates.Of(side, station);
            foreach (var (from, to) in bends.Zip(bends.Skip(1)))
            {
                for (var minute = from; minute < to; minute++)
                    slots[minute / RecordedDay.SlotMinutes] += (float)(cumulative[to] - cumulative[from]) / (to - from);
            }
            for (var slot = 0; slot < slots.Length && availability is not null; slot++)
                slots[slot] /= availability.Share(day.Type.Day, side, station, slot);
        }
        return rates;
    }
}
