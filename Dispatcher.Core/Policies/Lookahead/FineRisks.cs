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
    private readonly PlaceArray<float[]> shares = new(city.Stations.Count);
    private FineTables? sharesOf;

    /// <summary>Sets each estimate's <see cref="StationEstimate.OthersOut"/>.</summary>
    /// <param name="at">The slot of the outlook, with its fraction.</param>
    public void Update(PlaceArray<StationEstimate> estimates, FineTables fines, float at)
    {
        var slot = StationTable.Split(at).Slot;
        foreach (var station in city.StationPlaces)
        {
            if (sharesOf != fines)
                shares[station] = fines.SharesOfClusters(station);
            ref readonly var estimate = ref estimates[station];
            chances[station] = estimate.Table.Exposure?.ChancesAt(slot, estimate.BikesAt(at)) ?? default;
        }
        sharesOf = fines;
        foreach (var station in city.StationPlaces)
            estimates[station].OthersOut = ChancesOfOthers(station);
    }

    private OutChances ChancesOfOthers(Place station)
    {
        var emptySum = 0f;
        var fullSum = 0f;
        var clusters = city.RuleClusters.IndicesWith(station);
        for (var index = 0; index < clusters.Length; index++)
        {
            var empty = shares[station][index] * tuning.FineShare;
            var full = empty;
            foreach (var other in city.RuleClusters.All[clusters[index]].Stations)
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
