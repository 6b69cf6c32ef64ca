namespace BikeDispatch.Demand.Counts;

/// <summary>
/// A rental and a return between the same two polls leave the count as it was. If both are Poisson processes, the falls
/// and rises that did show say how many such pairs there were.
/// </summary>
internal static class HiddenRiders
{
    /// <summary>Enough for a few riders a poll. More would let a busy station's noise grow into riders.</summary>
    private const int Rounds = 8;

    /// <summary>Beyond this many riders a poll, the sums below lose their precision.</summary>
    private const double MostPerPoll = 200;

    private const double NegligibleChance = 1e-6;

    /// <param name="pollSeconds">For each slot.</param>
    public static DemandModel AddTo(DemandModel seen, double[] pollSeconds) =>
        seen with
        {
            Profiles = [.. seen.Profiles.Select(day => AddTo(day, pollSeconds))],
        };

    /// <summary>The hidden pairs in one poll, given the mean fall and the mean rise that show.</summary>
    public static double PairsPerPoll(double falls, double rises)
    {
        var pairs = 0.0;
        for (var round = 0; round < Rounds; round++)
            pairs = MeanOfSmaller(Math.Min(MostPerPoll, falls + pairs), Math.Min(MostPerPoll, rises + pairs));
        return pairs;
    }

    /// <summary>Of all the rentals and returns that a slot expects, the pairs that polls would not show.</summary>
    public static float PairsAmong(float rentals, float returns, int pollSeconds)
    {
        if (pollSeconds == 0)
            return 0;
        var slotsPerPoll = (double)pollSeconds / DayRates.SlotSeconds;
        var pairsPerPoll = MeanOfSmaller(
            Math.Min(MostPerPoll, rentals * slotsPerPoll),
            Math.Min(MostPerPoll, returns * slotsPerPoll)
        );
        return (float)(pairsPerPoll / slotsPerPoll);
    }

    private static DayRates AddTo(DayRates seen, double[] pollSeconds)
    {
        var all = seen.Times(1);
        for (var station = 0; station < all.Stations; station++)
        {
            var rentals = all.Rentals(station);
            var returns = all.Returns(station);
            for (var slot = 0; slot < DayRates.Slots; slot++)
            {
                var slotsPerPoll = pollSeconds[slot] / DayRates.SlotSeconds;
                var pairs = PairsPerPoll(rentals[slot] * slotsPerPoll, returns[slot] * slotsPerPoll) / slotsPerPoll;
                rentals[slot] += (float)pairs;
                returns[slot] += (float)pairs;
            }
        }
        return all;
    }

    /// <summary>Of two Poisson counts. It is the sum over k of the chance that both reach k.</summary>
    private static double MeanOfSmaller(double firstMean, double secondMean)
    {
        var firstExactly = Math.Exp(-firstMean);
        var secondExactly = Math.Exp(-secondMean);
        var firstAbove = 1 - firstExactly;
        var secondAbove = 1 - secondExactly;
        var mean = 0.0;
        for (var count = 1; firstAbove * secondAbove > NegligibleChance; count++)
        {
            mean += firstAbove * secondAbove;
            firstExactly *= firstMean / count;
            secondExactly *= secondMean / count;
            firstAbove -= firstExactly;
            secondAbove -= secondExactly;
        }
        return mean;
    }
}
