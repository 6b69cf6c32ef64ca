using System.Numerics;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>One station's expected cost for each stock, as it is worked out from the horizon back to today.</summary>
internal sealed class BackwardCosts(int stands, int highestStock, Tuning tuning, Scarcity scarcity)
{
    /// <summary>Keeps the chances of one step well under 1.</summary>
    private const float StepsPerRider = 1.5f;

    private readonly float leastChurn = tuning.LeastChurn / scarcity.Level;
    private readonly float shortfall = scarcity.Shortfall;

    // Stock n is at index n + 1, as the chain wants it.
    private float[] costs = new float[StockChain.CostCells(highestStock)];
    private float[] earlier = new float[StockChain.CostCells(highestStock)];

    /// <summary>From a stock of 0 up.</summary>
    public ReadOnlySpan<float> ByStock => costs.AsSpan(1, highestStock + 1);

    /// <summary>Goes back by one slot.</summary>
    /// <param name="costIfEmpty">For the whole slot.</param>
    public void StepBack(float rentals, float returns, float costIfEmpty, float costIfFull)
    {
        var riders = rentals + returns;
        var bursts = tuning.Burstiness * riders + leastChurn;
        var steps = 1 + (int)(StepsPerRider * (riders + 2 * bursts));
        var chain = new StockChain(Down: (rentals + bursts) / steps, Up: (returns + bursts) / steps, stands);
        // The allowance for bursts is a margin for risk. Over days it would seem to refill an empty station by itself.
        var burstsNotCounted = stands > 0 ? shortfall * bursts / steps : 0;
        for (var step = 0; step < steps; step++)
        {
            chain.StepBack(costs, earlier, highestStock);
            earlier[1] += costIfEmpty / steps - burstsNotCounted * (costs[2] - costs[1]);
            earlier[stands + 1] -= burstsNotCounted * (costs[stands] - costs[stands + 1]);
            for (var bikes = stands; bikes <= highestStock; bikes++)
                earlier[bikes + 1] += costIfFull / steps;
            (costs, earlier) = (earlier, costs);
        }
    }

    /// <summary>
    /// While a van is on duty it may come by. The station then costs no more than at its best stock, plus the price of
    /// a visit. So a problem that a later visit can fix costs little, and one in the hours with no van costs more.
    /// </summary>
    /// <returns>The cost at the best stock.</returns>
    public float DiscountAndAllowForVisit(float discount, float chanceOfVisit, float visitPrice)
    {
        var least = float.MaxValue;
        foreach (var cost in ByStock)
            least = cost < least ? cost : least;

        var ifVisited = new Vector<float>(least + visitPrice);
        for (var cell = 1; cell <= highestStock + 1; cell += Vector<float>.Count)
        {
            var ifLeft = new Vector<float>(costs, cell);
            var expected = discount * (ifLeft + chanceOfVisit * (Vector.MinNative(ifLeft, ifVisited) - ifLeft));
            expected.CopyTo(costs, cell);
        }
        return discount * least;
    }

    public void Discount(float discount)
    {
        for (var cell = 1; cell <= highestStock + 1; cell += Vector<float>.Count)
            (discount * new Vector<float>(costs, cell)).CopyTo(costs, cell);
    }
}
