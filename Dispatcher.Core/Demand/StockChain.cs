using System.Numerics;

namespace BikeDispatch.Demand;

/// <summary>
/// One small step of time at a station, as a birth-death chain: it may lose a bike unless it is empty, or gain one
/// unless it is full. Forecasts step chances forwards, and cost tables step costs backwards.
/// </summary>
/// <param name="Down">The chance of a rental in this step.</param>
/// <param name="Up">The chance of a return.</param>
internal readonly record struct StockChain(float Down, float Up, int Stands)
{
    /// <summary>The length of the arrays for <see cref="StepBack"/>, which reads and writes whole vectors.</summary>
    public static int CostCells(int highestStock) => highestStock + 3 + Vector<float>.Count;

    /// <summary>From the cost of each stock after the step, works out its expected cost before it.</summary>
    /// <param name="later">Stock n is at index n + 1. Index 0 stands for a rental that cannot happen.</param>
    public void StepBack(float[] later, float[] earlier, int highestStock)
    {
        later[0] = later[1];
        for (var cell = 1; cell <= Stands; cell += Vector<float>.Count)
        {
            var same = new Vector<float>(later, cell);
            var oneFewer = new Vector<float>(later, cell - 1);
            var oneMore = new Vector<float>(later, cell + 1);
            var expected = same + Down * (oneFewer - same) + Up * (oneMore - same);
            expected.CopyTo(earlier, cell);
        }
        for (var cell = Stands + 1; cell <= highestStock + 1; cell++)
            earlier[cell] = later[cell] + Down * (later[cell - 1] - later[cell]);
    }

    /// <summary>From the chance of each stock before the step, works out its chance after it.</summary>
    /// <param name="earlier">Starts at <paramref name="lowestStock"/>. No chance leaves the array.</param>
    public void StepForward(double[] earlier, double[] later, int lowestStock)
    {
        earlier.CopyTo(later, 0);
        for (var cell = 0; cell < earlier.Length; cell++)
        {
            if (cell > 0)
            {
                later[cell] -= earlier[cell] * Down;
                later[cell - 1] += earlier[cell] * Down;
            }
            if (lowestStock + cell < Stands && cell < earlier.Length - 1)
            {
                later[cell] -= earlier[cell] * Up;
                later[cell + 1] += earlier[cell] * Up;
            }
        }
    }
}
