using BikeDispatch.Cities;

namespace BikeDispatch.Feed.Studies;

/// <summary>Ways to change the bikes that the stations start with.</summary>
internal static class OpeningStock
{
    /// <summary>
    /// The paper's way to reach a number of bikes: they are removed in proportion to the stock, or added in proportion
    /// to the free stands. No station is left with more bikes than stands.
    /// </summary>
    public static List<Station> Scale(IReadOnlyList<Station> stations, int bikes)
    {
        var stock = stations.Select(station => Math.Min(station.Bikes, station.Capacity)).ToArray();
        var freeStands = stations.Select((station, i) => station.Capacity - stock[i]).ToArray();
        var change = Math.Min(bikes, stations.Sum(station => station.Capacity)) - stock.Sum();
        var shares = ShareOut(Math.Abs(change), weights: change < 0 ? stock : freeStands);
        return [.. stations.Select((station, i) => station with { Bikes = stock[i] + Math.Sign(change) * shares[i] })];
    }

    /// <summary>Hands out the same bikes one at a time, each to the station where it saves most.</summary>
    public static List<Station> Best(IReadOnlyList<Station> stations, StationCosts costs)
    {
        var stock = new int[stations.Count];
        var cheapest = new PriorityQueue<int, float>(
            stations.Select((_, station) => (station, CostOfOneMore(station)))
        );
        var bikes = stations.Sum(station => station.Bikes);
        for (var placed = 0; placed < bikes && cheapest.Count > 0; placed++)
        {
            var station = cheapest.Dequeue();
            stock[station]++;
            if (stock[station] < stations[station].Capacity)
                cheapest.Enqueue(station, CostOfOneMore(station));
        }
        return [.. stations.Select((station, i) => station with { Bikes = stock[i] })];

        float CostOfOneMore(int station) =>
            costs.Of(station, stations[station].Capacity, stock[station] + 1)
            - costs.Of(station, stations[station].Capacity, stock[station]);
    }

    /// <summary>In proportion to the weights. What rounding leaves over goes to the largest remainders.</summary>
    private static int[] ShareOut(long count, int[] weights)
    {
        var totalWeight = Math.Max(1, weights.Sum());
        var shares = Array.ConvertAll(weights, weight => (int)(weight * count / totalWeight));
        var leftOver = (int)count - shares.Sum();
        var byRemainder = Enumerable.Range(0, weights.Length).OrderByDescending(i => weights[i] * count % totalWeight);
        foreach (var i in byRemainder.Take(leftOver))
            shares[i]++;
        return shares;
    }
}
