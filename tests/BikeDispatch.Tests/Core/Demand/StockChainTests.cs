using BikeDispatch.Demand;
using CsCheck;

namespace BikeDispatch.Tests.Core.Demand;

public class StockChainTests
{
    // Both directions must give the same expected cost, or forecasts and cost tables describe different stations.
    [Fact]
    public void Stepping_chances_forwards_agrees_with_stepping_costs_backwards() =>
        Gen.Select(Gen.Int[0, 20], Gen.Int[0, 5], Gen.Float[0, 0.5f], Gen.Float[0, 0.5f])
            .Sample(
                (stands, overflow, down, up) =>
                {
                    var chain = new StockChain(down, up, stands);
                    var highest = stands + overflow;
                    var costsAfter = new float[StockChain.CostCells(highest)];
                    for (var bikes = 0; bikes <= highest; bikes++)
                        costsAfter[bikes + 1] = (bikes - 7) * (bikes - 7);
                    var costsBefore = new float[costsAfter.Length];
                    chain.StepBack(costsAfter, costsBefore, highest);

                    for (var bikes = 0; bikes <= highest; bikes++)
                    {
                        var before = new double[highest + 1];
                        var after = new double[highest + 1];
                        before[bikes] = 1;
                        chain.StepForward(before, after, lowestStock: 0);

                        Assert.Equal(1, after.Sum(), tolerance: 1e-6);
                        var expectedCost = after.Select((chance, stock) => chance * costsAfter[stock + 1]).Sum();
                        Assert.Equal(expectedCost, costsBefore[bikes + 1], tolerance: 1e-3);
                    }
                },
                seed: "0N0XIzNsQ0O2",
                iter: 200,
                threads: 1
            );
}
