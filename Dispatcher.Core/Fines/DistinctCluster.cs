using BikeDispatch.Cities;

namespace BikeDispatch.Fines;

/// <summary>
/// A cluster as people are shown it. Two stations that are each other's nearest are fined once each, but shown once.
/// </summary>
/// <param name="Times">How many of the rule's clusters have just these stations.</param>
internal sealed record DistinctCluster(ServiceRule Rule, string Name, IReadOnlyList<string> StationIds, int Times)
{
    private const int MostStationsNamed = 2;

    public double FinePerHour => Times * Rule.FinePerHour;

    /// <param name="index">Its index in <see cref="RuleClusters.All"/>.</param>
    /// <returns>Null if an earlier cluster of the same rule has the same stations.</returns>
    public static DistinctCluster? At(City city, int index)
    {
        var cluster = city.RuleClusters.All[index];
        var times = 0;
        foreach (var other in city.RuleClusters.IndicesWith(cluster.Stations[0]))
        {
            if (!AreAlike(cluster, city.RuleClusters.All[other]))
                continue;
            if (other < index)
                return null;
            times++;
        }
        var rule = city.RuleOf(index);
        var name = rule.Scope is RuleScope.Group group ? group.Name : NameOf(cluster.Stations, city);
        return new DistinctCluster(rule, name, [.. cluster.Stations.Select(city.IdOf)], times);
    }

    public double FineFor(long finedSeconds) => Times * Rule.FineFor(finedSeconds);

    private static bool AreAlike(RuleCluster one, RuleCluster other) =>
        one.Rule == other.Rule
        && one.Stations.Length == other.Stations.Length
        && Array.TrueForAll(one.Stations, station => other.Stations.Contains(station));

    private static string NameOf(Place[] stations, City city) =>
        stations.Length <= MostStationsNamed
            ? string.Join(" + ", stations.Select(station => city.StationAt(station).Name))
            : $"{city.StationAt(stations[0]).Name} + {stations.Length - 1} nearby";
}
