using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>Chooses the one past day that stands for a type of day.</summary>
/// <param name="given">Days that stand for their own type. For other types, the most typical day is taken.</param>
internal sealed class RepresentativeDays(
    IReadOnlyList<RecordedDay> days,
    IReadOnlyCollection<LocalDate> given,
    int stationCount
)
{
    private const int LeastCandidates = 3;
    private const int PartsOfDay = 8;
    private const int Sides = 2;

    // Another kind of day is farther than other weather, and other weather is farther than two months.
    private const int WorkingToWeekendDistance = 200;
    private const int SaturdayToSundayDistance = 100;
    private const int OtherWeatherDistance = 5;
    private const int DistancePerMonth = 2;

    /// <summary>Many types have the same candidates, and finding the most typical of them is slow.</summary>
    private readonly Dictionary<string, RecordedDay> mostTypicalByCandidates = [];

    public RecordedDay For(DayType type)
    {
        var candidates = Candidates(type);
        var leastDistance = Distance(candidates[0], type);
        var givenDay = candidates.Find(day => given.Contains(day.Date) && Distance(day, type) == leastDistance);
        if (givenDay is not null)
            return givenDay;

        var key = string.Join(",", candidates.Select(day => Period.DaysBetween(default, day.Date)));
        if (!mostTypicalByCandidates.ContainsKey(key))
            mostTypicalByCandidates[key] = MostTypical(candidates);
        return mostTypicalByCandidates[key];
    }

    private static int Distance(RecordedDay day, DayType type)
    {
        var isSameWeather = type.Weather == Weather.Unknown || day.Type.Weather == type.Weather;
        var weatherDistance = isSameWeather ? 0 : OtherWeatherDistance;
        var monthDistance = DistancePerMonth * day.Type.MonthsFrom(type.Month);
        return KindDistance(day.Type.Kind, type.Kind) + weatherDistance + monthDistance;
    }

    private static int KindDistance(DayKind one, DayKind other)
    {
        if (one == other)
            return 0;
        return one == DayKind.Working || other == DayKind.Working ? WorkingToWeekendDistance : SaturdayToSundayDistance;
    }

    /// <summary>Adds a day's trips to counts by station, side and part of the day.</summary>
    private static void AddTrips(RecordedDay day, float[] counts, float weight)
    {
        foreach (var (station, side, minute, riders) in day.Ends())
        {
            var partOfDay = minute * PartsOfDay / RecordedDay.Minutes;
            counts[(station * Sides + (int)side) * PartsOfDay + partOfDay] += weight * riders;
        }
    }

    /// <summary>The days of a type, nearest first. If they are few, the nearest others of that kind too.</summary>
    private List<RecordedDay> Candidates(DayType type)
    {
        var nearestFirst = days.OrderBy(day => Distance(day, type)).ToList();
        var sameKind = nearestFirst.FindAll(day => day.Type.Kind == nearestFirst[0].Type.Kind);
        var farthestNeeded = sameKind[Math.Min(LeastCandidates, sameKind.Count) - 1];
        var mostDistance = Distance(farthestNeeded, type);
        return sameKind.FindAll(day => Distance(day, type) <= mostDistance);
    }

    /// <summary>The day that is nearest to the mean of the candidates.</summary>
    private RecordedDay MostTypical(List<RecordedDay> candidates)
    {
        var mean = new float[stationCount * Sides * PartsOfDay];
        foreach (var day in candidates)
            AddTrips(day, mean, weight: 1f / candidates.Count);

        var gaps = new float[mean.Length];
        return candidates.MinBy(SquaredGapToMean)!;

        float SquaredGapToMean(RecordedDay day)
        {
            mean.CopyTo(gaps, index: 0);
            AddTrips(day, gaps, weight: -1);
            return gaps.Sum(gap => gap * gap);
        }
    }
}
