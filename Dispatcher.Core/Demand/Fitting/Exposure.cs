namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// How many days of each weekday (0 is Monday) a history holds, each weighted by its season. For a station, the days before it
/// opened or after it closed do not count.
/// </summary>
internal sealed class Exposure
{
    /// <summary>A station that would have seen this many riders, and saw none, was not there.</summary>
    private const float RidersMissed = 30;

    private readonly float[] city = new float[7];
    private readonly float[,] stations;

    public Exposure(int stationCount, IReadOnlyList<RecordedDay> days, Seasons seasons)
    {
        int[] first = new int[stationCount];
        int[] last = new int[stationCount];
        int[] riders = new int[stationCount];
        var before = new float[days.Count + 1];
        foreach (var (index, day) in days.Index())
        {
            before[index + 1] = before[index] + seasons.Factor(day.Type);
            city[(int)day.Type.Day - 1] += seasons.Factor(day.Type);
            for (var i = 0; i < day.Count; i++)
            {
                var station = day[i].Station;
                first[station] = riders[station]++ == 0 ? index : first[station];
                last[station] = index;
            }
        }

        stations = new float[stationCount, 7];
        for (var station = 0; station < stationCount && days.Count > 0; station++)
        {
            var perDay = riders[station] / (before[last[station] + 1] - before[first[station]]);
            var from = perDay * before[first[station]] > RidersMissed && first[station] > 2 ? first[station] : 0;
            var to =
                perDay * (before[^1] - before[last[station] + 1]) > RidersMissed && last[station] < days.Count - 3
                    ? last[station] + 1
                    : days.Count;
            for (var index = from; index < to; index++)
                stations[station, (int)days[index].Type.Day - 1] += before[index + 1] - before[index];
        }
    }

    public float OfCity(int weekday) => city[weekday];

    public float Of(int station, ReadOnlySpan<int> weekdays)
    {
        var sum = 0f;
        foreach (var weekday in weekdays)
            sum += stations[station, weekday];
        return sum;
    }
}
