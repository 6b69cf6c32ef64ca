using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Fines;

/// <summary>
/// Counts the time for which the service rules fine each cluster, as stations run out and recover. The simulator gives
/// it the true stock, and the live service the believed one. A change costs the same in a city of any size.
/// </summary>
internal sealed class FineCounter
{
    private readonly RuleClusters clusters;
    private readonly RuleSchedule[] schedules;
    private readonly Action<int, long> onFined;
    private readonly Outage[] stations;
    private readonly Dictionary<int, OutCluster> outClusters = [];

    /// <param name="onFined">Gets a cluster's index, and seconds that are newly fined.</param>
    public FineCounter(City city, Action<int, long> onFined)
    {
        this.onFined = onFined;
        clusters = city.RuleClusters;
        schedules = [.. city.Definition.ServiceRules.Select(rule => new RuleSchedule(rule, city.Calendar))];
        stations = new Outage[city.Stations.Count];
    }

    public Outage this[Place station] => stations[station.Index];

    /// <summary>An outage may have begun earlier. That uses up its grace, but is counted only from now.</summary>
    public void Set(Place station, Outage outage, Moment now)
    {
        if (outage == this[station])
            return;
        stations[station.Index] = outage;
        foreach (var index in clusters.IndicesWith(station))
        {
            if (outClusters.Remove(index, out var before))
                Count(index, before, now);
            if (Outage.Of(clusters.All[index], stations).Since is { } since)
                outClusters.Add(index, new OutCluster(since, now));
        }
    }

    /// <summary>Counts the outages that still go on.</summary>
    public void CountTo(Moment now)
    {
        foreach (var (index, cluster) in outClusters)
            Count(index, cluster, now);
    }

    /// <summary>Leaves out the time since the last count, because nothing is known of it.</summary>
    public void SkipTo(Moment now)
    {
        foreach (var cluster in outClusters.Values)
            cluster.CountedTo = now;
    }

    private void Count(int index, OutCluster cluster, Moment now)
    {
        var seconds = schedules[clusters.All[index].Rule].FinedSeconds(cluster.Since, cluster.CountedTo, now);
        cluster.CountedTo = now;
        if (seconds > 0)
            onFined(index, seconds);
    }

    private sealed class OutCluster(Moment since, Moment countedTo)
    {
        public Moment Since => since;

        public Moment CountedTo { get; set; } = countedTo;
    }
}
