using BikeDispatch.Beliefs;
using BikeDispatch.Cities;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// Ties the stations of a cluster together at one epoch. A station's fines count as much as the rest of its clusters
/// are likely to be out. So a van goes to one station of an empty pair, and the other then stops being urgent.
/// </summary>
internal sealed class FineRisks(City city, Tuning tuning)
{
    private const float Negligible = 1e-7f;

    private readonly PlaceArray<OutChances> chances = new(city.Stations.Count);

    /// <summary>Sets each estimate's <see cref="StationEstimate.Fines"/>.</summary>
    /// <param name="at">The slot of the outlook, with its fraction.</param>
    public void Update(PlaceArray<StationEstimate> estimates, FineTables[] scopes, StockView stock, float at)
    {
        var slot = StationTable.Split(at).Slot;
        for (var scope = 0; scope < scopes.Length; scope++)
        {
            foreach (var station in city.StationPlaces)
            {
                ref readonly var estimate = ref estimates[station];
                // A cluster that holds a station out of service is never fined.
                var exposure = stock.IsInService(station) ? estimate.Table.Exposures[scope] : null;
                chances[station] = exposure?.ChancesAt(slot, estimate.BikesAt(at)) ?? default;
            }
            foreach (var station in city.StationPlaces)
            {
                ref var estimate = ref estimates[station];
                estimate.Fines ??= new StationFines(scopes.Length);
                estimate.Fines.Exposures = estimate.Table.Exposures;
                estimate.Fines.OthersOut[scope] = ChancesOfOthers(station, scopes[scope]);
            }
        }
    }

    private OutChances ChancesOfOthers(Place station, FineTables scope)
    {
        var emptySum = 0f;
        var fullSum = 0f;
        foreach (var index in city.RuleClusters.IndicesWith(station))
        {
            var cluster = city.RuleClusters.All[index];
            if (!scope.Judges(cluster))
                continue;
            var empty = tuning.FineShare;
            var full = tuning.FineShare;
            foreach (var other in cluster.Stations)
            {
                if (other == station)
                    continue;
                empty *= chances[other].Empty;
                full *= chances[other].Full;
                if (empty + full < Negligible)
                    break;
            }
            emptySum += empty;
            fullSum += full;
        }
        return new OutChances(emptySum, fullSum);
    }
}
