using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

internal static class OpeningStock
{
    /// <summary>
    /// The paper's way to a number of bikes: they are removed in proportion to the stock, or added in proportion to the free stands.
    /// No station is left with more bikes than stands.
    /// </summary>
    public static List<Station> Scale(IReadOnlyList<Station> stations, int bikes)
    {
        var stock = stations.Select(station => Math.Min(station.Bikes, station.Capacity)).ToArray();
        var change = Math.Min(bikes, stations.Sum(station => station.Capacity)) - stock.Sum();
        var weights = stock.Select((has, i) => change < 0 ? has : stations[i].Capacity - has).ToArray();
        var total = Math.Max(1L, weights.Sum());
        var moving = (long)Math.Abs(change);
        var shares = Array.ConvertAll(weights, weight => (int)(weight * moving / total));
        foreach (
            var i in Enumerable
                .Range(0, shares.Length)
                .OrderByDescending(i => weights[i] * moving % total)
                .Take((int)moving - shares.Sum())
        )
        {
            shares[i]++;
        }

        return [.. stations.Select((station, i) => station with { Bikes = stock[i] + Math.Sign(change) * shares[i] })];
    }

    /// <summary>Hands out the same bikes one at a time, each to the station where it saves most.</summary>
    public static List<Station> Best(IReadOnlyList<Station> stations, StationCosts costs)
    {
        var stock = new int[stations.Count];
        var queue = new PriorityQueue<int, float>(stations.Select((_, station) => (station, CostOfOneMore(station))));
        for (
            var left = stations.Sum(station => station.Bikes);
            left > 0 && queue.TryDequeue(out var station, out _);
            left--
        )
        {
            if (++stock[station] < stations[station].Capacity)
                queue.Enqueue(station, CostOfOneMore(station));
        }
        return [.. stations.Select((station, i) => station with { Bikes = stock[i] })];

        float CostOfOneMore(int station) =>
            costs.Of(station, stations[station].Capacity, stock[station] + 1)
            - costs.Of(station, stations[station].Capacity, stock[station]);
    }
}
