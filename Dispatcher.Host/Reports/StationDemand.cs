using BikeDispatch.Cities;

namespace BikeDispatch.Host.Reports;

/// <summary>A station's expected rentals and returns in each hour of a day.</summary>
internal sealed record StationDemand(Station Station, double[] Rentals, double[] Returns)
{
    public double[] NetReturns { get; } = [.. Returns.Zip(Rentals, (returns, rentals) => returns - rentals)];

    /// <summary>The gap between its highest and its lowest stock if no van came.</summary>
    public double Swing()
    {
        double stock = 0;
        double lowest = 0;
        double highest = 0;
        foreach (var change in NetReturns)
        {
            stock += change;
            lowest = Math.Min(lowest, stock);
            highest = Math.Max(highest, stock);
        }
        return highest - lowest;
    }
}
