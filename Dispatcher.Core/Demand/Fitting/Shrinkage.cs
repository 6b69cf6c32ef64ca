namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// One step from a broad guess of a day's rates towards the counts of a narrower case. It is the gamma-Poisson estimate of their
/// ratio in a moving window: many trips override the guess, and a few hardly move it.
/// </summary>
/// <param name="Reach">How many slots the window takes in on each side.</param>
/// <param name="PriorTrips">How many trips the guess counts for.</param>
internal readonly record struct Shrinkage(int Reach, float PriorTrips)
{
    private const int Slots = DayRates.Slots;

    /// <param name="counts">Trips in each slot, added up over the days.</param>
    /// <param name="days">For each slot, the days in which those trips were recorded.</param>
    public void Refine(Span<float> rates, ReadOnlySpan<float> counts, ReadOnlySpan<float> days)
    {
        Span<float> seen = stackalloc float[Slots];
        Span<float> expected = stackalloc float[Slots];
        Window(counts, seen);
        for (var slot = 0; slot < Slots; slot++)
            expected[slot] = rates[slot] * days[slot];
        Window(expected, expected);
        float trips = 0;
        float before = 0;
        float after = 0;
        for (var slot = 0; slot < Slots; slot++)
        {
            trips = trips + counts[slot];
            before = before + rates[slot] * days[slot];
            rates[slot] *= (seen[slot] + PriorTrips) / (expected[slot] + PriorTrips);
            after += rates[slot] * days[slot];
        }

        // The windows overlap, so at a sharp peak they would add trips of their own.
        var total = before * (trips + PriorTrips) / (before + PriorTrips);
        for (var slot = 0; slot < Slots && after > 0; slot++)
            rates[slot] *= total / after;
    }

    /// <summary>Sums around the clock with triangular weights that peak at 1, as second differences of a twice-running total.</summary>
    public void Window(ReadOnlySpan<float> values, Span<float> sums)
    {
        var half = Reach + 1;
        Span<double> twice = stackalloc double[Slots + 2 * half];
        double once = 0;
        double total = 0;
        for (int i = 0, slot = Slots - half; i < twice.Length; i++, slot = slot + 1 == Slots ? 0 : slot + 1)
        {
            twice[i] = total;
            total += once += values[slot];
        }
        for (var slot = 0; slot < Slots; slot++)
            sums[slot] = MathF.Max(0, (float)(twice[slot + 2 * half] - 2 * twice[slot + half] + twice[slot]) / half);
    }
}
