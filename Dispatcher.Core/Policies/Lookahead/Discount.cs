using System.Runtime.CompilerServices;
using BikeDispatch.Time;

namespace BikeDispatch.Policies.Lookahead;

/// <summary>
/// The weight of what happens some seconds from now. Sooner is surer, and leaves the van free for more.
/// </summary>
internal sealed class Discount
{
    private const int StepSeconds = 16;

    private readonly float[] weights = new float[6 * Seconds.PerHour / StepSeconds];

    // By repeated division, not exp(), whose last digit differs between platforms.
    public Discount(float minutes)
    {
        weights[0] = 1;
        for (var step = 1; step < weights.Length; step++)
            weights[step] = weights[step - 1] / (1 + StepSeconds / (minutes * Seconds.PerMinute));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(long seconds) => weights[Math.Clamp(seconds / StepSeconds, 0, weights.Length - 1)];
}
