using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Figures;

/// <summary>What happened in one scenario.</summary>
internal sealed class RunFigures(City city)
{
    public const int HalfHours = 48;

    public IEnumerable<Metric> Metrics => Metric.In(city.Definition);

    public List<DayFigures> Days { get; } = [];

    public DayFigures Today => Days[^1];

    public StationFigures[] Stations { get; } = new StationFigures[city.Stations.Count];

    /// <summary>The time that was fined, for each of <see cref="RuleClusters.All"/>.</summary>
    public long[] FinedSeconds { get; } = new long[city.RuleClusters.All.Count];

    /// <summary>By local half hour, added up over the days.</summary>
    public int[] LostRentalsByTime { get; } = new int[HalfHours];

    public int[] LostReturnsByTime { get; } = new int[HalfHours];

    /// <summary>The vans' time on duty with each number of bikes on board.</summary>
    public long[] SecondsByLoad { get; } = new long[city.Vans.Select(van => van.Capacity).DefaultIfEmpty().Max() + 1];

    /// <summary>How long each decision took. Unlike the rest, this differs from run to run.</summary>
    public List<float> DecisionMs { get; } = [];

    /// <summary>Several runs, with the same stations and sizes of van, as one.</summary>
    public static RunFigures Sum(City city, IEnumerable<RunFigures> runs)
    {
        var sum = new RunFigures(city);
        foreach (var run in runs)
        {
            sum.Days.AddRange(run.Days);
            for (var station = 0; station < sum.Stations.Length; station++)
                sum.Stations[station] = sum.Stations[station].Plus(run.Stations[station]);
            for (var cluster = 0; cluster < sum.FinedSeconds.Length; cluster++)
                sum.FinedSeconds[cluster] += run.FinedSeconds[cluster];
            for (var halfHour = 0; halfHour < HalfHours; halfHour++)
            {
                sum.LostRentalsByTime[halfHour] += run.LostRentalsByTime[halfHour];
                sum.LostReturnsByTime[halfHour] += run.LostReturnsByTime[halfHour];
            }
            var loads = Math.Min(sum.SecondsByLoad.Length, run.SecondsByLoad.Length);
            for (var load = 0; load < loads; load++)
                sum.SecondsByLoad[load] += run.SecondsByLoad[load];
        }
        return sum;
    }

    /// <summary>Forgets all that was counted so far.</summary>
    public void Clear()
    {
        Days.Clear();
        Array.Clear(Stations);
        Array.Clear(LostRentalsByTime);
        Array.Clear(LostReturnsByTime);
        Array.Clear(SecondsByLoad);
        Array.Clear(FinedSeconds);
        DecisionMs.Clear();
    }

    public void LoseRental(Place station, Moment now)
    {
        Today.LostRentals++;
        Stations[station.Index].LostRentals++;
        LostRentalsByTime[HalfHourOf(now)]++;
    }

    public void LoseReturn(Place station, Moment now)
    {
        Today.LostReturns++;
        Stations[station.Index].LostReturns++;
        LostReturnsByTime[HalfHourOf(now)]++;
    }

    public void CountStation(Place station, long seconds, bool empty, bool full)
    {
        Today.SecondsEmpty += empty ? seconds : 0;
        Today.SecondsFull += full ? seconds : 0;
        Stations[station.Index].SecondsEmpty += empty ? (int)seconds : 0;
        Stations[station.Index].SecondsFull += full ? (int)seconds : 0;
    }

    public void CountFine(int cluster, long seconds)
    {
        Today.Fines += city.RuleOf(cluster).FineFor(seconds);
        FinedSeconds[cluster] += seconds;
    }

    public void CountVan(long seconds, int load)
    {
        Today.VanSeconds += seconds;
        Today.LoadSeconds += seconds * load;
        SecondsByLoad[load] += seconds;
    }

    private int HalfHourOf(Moment now) =>
        (int)(city.Calendar.LocalTimeOf(now).TickOfDay * HalfHours / TimeSpan.TicksPerDay);
}
