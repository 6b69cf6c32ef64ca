using BikeDispatch.Fines;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies;

/// <summary>A rule's mean fines per day.</summary>
internal sealed record RuleFines(string Rule, double Fines);

/// <summary>A cluster's means per day.</summary>
internal sealed record ClusterFines(DistinctCluster Cluster, double HoursFined, double Fines);

/// <summary>Where a variant's fines come from.</summary>
/// <param name="ByRule">Every rule, in the city's order.</param>
/// <param name="ByCluster">Every cluster that was fined, the dearest first.</param>
internal sealed record FineBreakdown(IReadOnlyList<RuleFines> ByRule, IReadOnlyList<ClusterFines> ByCluster)
{
    private const int MostRanked = 10;

    public IEnumerable<ClusterFines> WorstClusters => ByCluster.Take(MostRanked);

    public static FineBreakdown Of(Variant variant)
    {
        var byCluster = FinedClusters(variant).OrderByDescending(fined => fined.Fines).ToList();
        var byRule = variant.City.Definition.ServiceRules.Select(rule => new RuleFines(
            rule.Name,
            byCluster.Where(fined => fined.Cluster.Rule.Name == rule.Name).Sum(fined => fined.Fines)
        ));
        return new FineBreakdown([.. byRule], byCluster);
    }

    private static IEnumerable<ClusterFines> FinedClusters(Variant variant)
    {
        double days = variant.Result.Days.Count();
        for (var index = 0; index < variant.City.RuleClusters.All.Count; index++)
        {
            var seconds = variant.Result.Runs.Sum(run => run.FinedSeconds[index]);
            if (seconds == 0 || DistinctCluster.At(variant.City, index) is not { } cluster)
                continue;
            yield return new ClusterFines(cluster, seconds / days / Seconds.PerHour, cluster.FineFor(seconds) / days);
        }
    }
}
