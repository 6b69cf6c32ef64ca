namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// How many days of each weekday (0 is Monday) a history holds, each weighted by its season. For a station, the days
/// before it opened and after it closed do not count, nor those on which it was not watched.
/// </summary>
internal sealed class ObservedDays
{
    private const int DaysPerWeek = 7;

    /// <summary>A station was closed if it saw no rider in a time when it would have seen more than this.</summary>
    private const float MostRidersMissed = 30;

    /// <summary>Fewer days than this without a rider do not show that a station was closed.</summary>
    private const int LeastClosedDays = 3;

    private readonly float[] ofCity = new float[DaysPerWeek];
    private readonly float[,] ofStation;

    public ObservedDays(int stationCount, IReadOnlyList<RecordedDay> days, Seasons seasons)
    {
        ofStation = new float[stationCount, DaysPerWeek];
        if (days.Count == 0)
            return;

        var weightBefore = new float[days.Count + 1];
        foreach (var (index, day) in days.Index())
        {
            var weight = seasons.Factor(day.Type);
            weightBefore[index + 1] = weightBefore[index] + weight;
            ofCity[day.Weekday] += weight;
        }

        foreach (var (station, use) in UseByStation(stationCount, days).Index())
        {
            var (firstOpen, lastOpen) = OpenDays(use, weightBefore);
            for (var index = firstOpen; index <= lastOpen; index++)
            {
                if (!days[index].UnwatchedStations.Contains(station))
                    ofStation[station, days[index].Weekday] += weightBefore[index + 1] - weightBefore[index];
            }
        }
    }

    public float OfCity(int weekday) => ofCity[weekday];

    public float OfStation(int station, ReadOnlySpan<int> weekdays)
    {
        var sum = 0f;
        foreach (var weekday in weekdays)
            sum += ofStation[station, weekday];
        return sum;
    }

    private static StationUse[] UseByStation(int stationCount, IReadOnlyList<RecordedDay> days)
    {
        var uses = new StationUse[stationCount];
        foreach (var (index, day) in days.Index())
        {
            foreach (var ends in day.Ends())
            {
                ref var use = ref uses[ends.Station];
                if (use.Riders == 0)
                    use.FirstDay = index;
                use.LastDay = index;
                use.Riders += ends.Riders;
            }
        }
        return uses;
    }

    /// <param name="weightBefore">The weight of all the days before each day, and last of the whole history.</param>
    private static (int First, int Last) OpenDays(StationUse use, float[] weightBefore)
    {
        var finalDay = weightBefore.Length - 2;
        var ridersPerDay = use.Riders / (weightBefore[use.LastDay + 1] - weightBefore[use.FirstDay]);
        var missedBefore = ridersPerDay * weightBefore[use.FirstDay];
        var missedAfter = ridersPerDay * (weightBefore[^1] - weightBefore[use.LastDay + 1]);
        var openedLate = missedBefore > MostRidersMissed && use.FirstDay >= LeastClosedDays;
        var closedEarly = missedAfter > MostRidersMissed && finalDay - use.LastDay >= LeastClosedDays;
        return (openedLate ? use.FirstDay : 0, closedEarly ? use.LastDay : finalDay);
    }

    /// <summary>A station's riders, and the indexes of the first and the last day that had any.</summary>
    private record struct StationUse(int Riders, int FirstDay, int LastDay);
}
