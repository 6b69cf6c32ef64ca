using BikeDispatch.Demand;
using BikeDispatch.Fines;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Runtime.Alerts;

/// <param name="FineStartsAt">Null while the fine runs.</param>
/// <param name="FineToday">What this outage has cost since midnight.</param>
internal sealed record OutCluster(
    DistinctCluster Cluster,
    Shortage Kind,
    Moment Since,
    Moment? FineStartsAt,
    double FineToday
);

/// <summary>The clusters that are being fined, or will be if they stay out.</summary>
internal static class OutClusters
{
    /// <summary>A rule that comes into force within this time counts already, so a van can still get there.</summary>
    private const int NoticeSeconds = 2 * Seconds.PerHour;

    /// <summary>Those being fined come first, the dearest first. Then the others, the soonest first.</summary>
    public static IEnumerable<OutCluster> FindIn(Snapshot snapshot)
    {
        if (snapshot.Now is not { } now)
            return [];
        var city = snapshot.City;
        var midnight = city.Calendar.StartOf(city.Calendar.DateOf(now));
        var schedules = city.Definition.ServiceRules.Select(rule => new RuleSchedule(rule, city.Calendar)).ToArray();
        var found = new List<OutCluster>();
        foreach (var (index, cluster) in city.RuleClusters.All.Index())
        {
            var outage = Outage.Of(cluster, snapshot.Stations.Outages);
            var schedule = schedules[cluster.Rule];
            if (outage.Since is not { } since || schedule.FinedFrom(since, now, now + NoticeSeconds) is not { } from)
                continue;
            if (DistinctCluster.At(city, index) is not { } distinct)
                continue;
            var kind = outage.EmptySince == since ? Shortage.Empty : Shortage.Full;
            var fineToday = distinct.FineFor(schedule.FinedSeconds(since, midnight, now));
            found.Add(new OutCluster(distinct, kind, since, FineStartsAt: from > now ? from : null, fineToday));
        }
        return found.OrderBy(cluster => cluster.FineStartsAt).ThenByDescending(cluster => cluster.FineToday);
    }
}
