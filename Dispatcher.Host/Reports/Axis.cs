namespace BikeDispatch.Host.Reports;

/// <summary>A chart's scale from zero, in round steps.</summary>
internal sealed class Axis
{
    private const int MostSteps = 5;

    private static readonly double[] RoundNumbers = [1, 2, 2.5, 5, 10];

    private readonly double step;
    private readonly int steps;

    /// <param name="highest">The largest value that must fit.</param>
    public Axis(double highest)
    {
        step = RoundUp(highest > 0 ? highest / MostSteps : 1);
        steps = Math.Max(1, (int)Math.Ceiling(highest / step));
    }

    public IEnumerable<double> Ticks => Enumerable.Range(0, steps + 1).Select(index => index * step);

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double ShareOf(double value) => Math.Max(0, value) / (steps * step);

    /// <summary>Up to one of <see cref="RoundNumbers"/> times a power of ten.</summary>
    private static double RoundUp(double value)
    {
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return RoundNumbers.Select(round => round * powerOfTen).FirstOrDefault(round => round >= value, value);
    }
}
