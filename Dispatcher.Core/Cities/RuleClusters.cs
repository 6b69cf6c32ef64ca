namespace BikeDispatch.Cities;

/// <summary>Stations that one rule fines while they are all empty, or all full.</summary>
/// <param name="Rule">Its index in the city's rules.</param>
/// <param name="Stations">Unless the rule names a group, the first is the station that is fined.</param>
internal sealed record RuleCluster(int Rule, Place[] Stations);

/// <summary>The city's service rules, laid on its stations.</summary>
internal sealed class RuleClusters
{
    /// <summary>A rule by distance looks at no more of a station's neighbours than the nearest this many.</summary>
    public const int MostNeighbours = 50;

    private readonly PlaceArray<int[]?> indicesByStation;

    public RuleClusters(City city)
    {
        var rules = city.Definition.ServiceRules;
        // The search is the slow part in a large city, so all the rules share one.
        var neighbours = new Lazy<Neighbours>(() => new Neighbours(city, rules.Max(NeighboursNeeded)));
        All = [.. rules.SelectMany((rule, index) => ClustersOf(city, neighbours, rule, index))];
        indicesByStation = new PlaceArray<int[]?>(city.Stations.Count);
        var memberships = All.SelectMany((cluster, index) => cluster.Stations.Select(station => (station, index)));
        foreach (var ofStation in memberships.GroupBy(member => member.station, member => member.index))
            indicesByStation[ofStation.Key] = [.. ofStation];
    }

    public IReadOnlyList<RuleCluster> All { get; }

    /// <summary>The indices in <see cref="All"/> of the clusters that a station is in.</summary>
    public ReadOnlySpan<int> IndicesWith(Place station) => indicesByStation[station];

    private static int NeighboursNeeded(ServiceRule rule) =>
        rule.Scope switch
        {
            RuleScope.Nearest nearest => nearest.Count,
            RuleScope.Within => MostNeighbours,
            _ => 0,
        };

    private static IEnumerable<RuleCluster> ClustersOf(
        City city,
        Lazy<Neighbours> neighbours,
        ServiceRule rule,
        int index
    )
    {
        var stationSets = rule.Scope switch
        {
            RuleScope.Nearest nearest => AroundEachStation(
                city,
                neighbours.Value,
                nearest.Count,
                mostKm: double.MaxValue
            ),
            RuleScope.Within within => AroundEachStation(city, neighbours.Value, MostNeighbours, within.Meters / 1000),
            RuleScope.Group group => [StationsOf(city, group)],
            _ => throw new ArgumentOutOfRangeException(nameof(rule)),
        };
        return stationSets.Where(stations => stations.Length > 0).Select(stations => new RuleCluster(index, stations));
    }

    private static IEnumerable<Place[]> AroundEachStation(City city, Neighbours neighbours, int count, double mostKm)
    {
        foreach (var station in city.StationPlaces)
        {
            var position = city.PositionOf(station);
            var nearest = neighbours.Of(station).ToArray().Take(count);
            var near = nearest.TakeWhile(other => position.KmTo(city.PositionOf(other)) <= mostKm);
            yield return [station, .. near];
        }
    }

    /// <summary>A station that has since left the city is left out.</summary>
    private static Place[] StationsOf(City city, RuleScope.Group group)
    {
        var stations = new List<Place>();
        foreach (var id in group.Stations.Distinct())
        {
            if (city.TryFindStation(id, out var station))
                stations.Add(station);
        }
        return [.. stations];
    }
}
