namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// One step from a broad guess of a day's rates towards the trips of a narrower case. It is the gamma-Poisson estimate
/// of their ratio in a moving window: many trips override the guess, and a few hardly move it.
/// </summary>
/// <param name="SlotsEachSide">How many slots the window takes in on each side.</param>
/// <param name="PriorTrips">How many trips the guess counts for.</param>
internal readonly record struct Shrinkage(int SlotsEachSide, float PriorTrips)
{
    private const int Slots = DayRates.Slots;

    /// <summary>
    /// For each slot, the sum of the values around it, with triangular weights that peak at 1. The window wraps at
    /// midnight. <paramref name="sums"/> may be the same span as <paramref name="values"/>.
    /// </summary>
    /// <remarks>
    /// Such a sum is a second difference of the running total of the running total, so a wide window costs no more.
    /// </remarks>
    public static void WindowSums(ReadOnlySpan<float> values, int slotsEachSide, Span<float> sums)
    {
        var halfWidth = slotsEachSide + 1;
        Span<double> totalsOfTotals = stackalloc double[Slots + 2 * halfWidth];
        double total = 0;
        double totalOfTotals = 0;
        for (var i = 0; i < totalsOfTotals.Length; i++)
        {
            totalsOfTotals[i] = totalOfTotals;
            total += values[(Slots - halfWidth + i) % Slots];
            totalOfTotals += total;
        }
        for (var slot = 0; slot < Slots; slot++)
        {
            var secondDifference =
                totalsOfTotals[slot + 2 * halfWidth] - 2 * totalsOfTotals[slot + halfWidth] + totalsOfTotals[slot];
            sums[slot] = MathF.Max(0, (float)secondDifference / halfWidth);
        }
    }

    /// <param name="rates">The guess, which is changed in place.</param>
    /// <param name="trips">Trips in each slot, added up over the days.</param>
    /// <param name="days">For each slot, the days in which those trips were recorded.</param>
    public void Refine(Span<float> rates, ReadOnlySpan<float> trips, ReadOnlySpan<float> days)
    {
        Span<float> recordedNearby = stackalloc float[Slots];
        Span<float> expectedNearby = stackalloc float[Slots];
        WindowSums(trips, SlotsEachSide, recordedNearby);
        for (var slot = 0; slot < Slots; slot++)
            expectedNearby[slot] = rates[slot] * days[slot];
        WindowSums(expectedNearby, SlotsEachSide, expectedNearby);

        float recorded = 0;
        float expectedBefore = 0;
        float expectedAfter = 0;
        for (var slot = 0; slot < Slots; slot++)
        {
            recorded += trips[slot];
            expectedBefore += rates[slot] * days[slot];
            rates[slot] *= (recordedNearby[slot] + PriorTrips) / (expectedNearby[slot] + PriorTrips);
            expectedAfter += rates[slot] * days[slot];
        }

        // The windows overlap, so at a sharp peak they add trips of their own. Scale the day back to its total.
        if (expectedAfter > 0)
        {
            var dayTotal = expectedBefore * (recorded + PriorTrips) / (expectedBefore + PriorTrips);
            for (var slot = 0; slot < Slots; slot++)
                rates[slot] *= dayTotal / expectedAfter;
        }
    }
}
