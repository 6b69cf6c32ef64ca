using BikeDispatch.Cities;
using NodaTime;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// The paper's method: one past day stands for each type of day. Each station's cumulative rentals and returns on it
/// are made piecewise linear, and the slopes are the rates.
/// </summary>
/// <param name="Threshold">How many bikes the line may stray from the cumulative curve.</param>
/// <param name="Given">Days that stand for their own type. For other types, the most typical day is taken.</param>
internal sealed record RepresentativeFit(double Threshold, IReadOnlyCollection<LocalDate> Given)
{
    public const double DefaultThreshold = 2;

    public DemandModel Fit(City city, IReadOnlyList<RecordedDay> days, Availability? availability = null)
    {
        var representatives = new RepresentativeDays(days, Given, city.Stations.Count);
        var dayByType = DayType.All.Select(representatives.For).ToList();
        var chosenDays = dayByType.Distinct().ToList();
        var profiles = chosenDays.ConvertAll(day => RatesOf(day, city.Stations.Count, availability));
        var demandByType = dayByType.Select(day => new DayDemand(chosenDays.IndexOf(day), Factor: 1));
        return new DemandModel(profiles, [.. demandByType])
        {
            UsualMonth = Seasons.UsualMonth(days),
            FittedOn = RecordedDay.SpanOf(days),
        };
    }

    /// <summary>
    /// The minutes at which the line bends, both ends included. A segment is split at the point farthest from it,
    /// until every point is within the threshold.
    /// </summary>
    public static List<int> Breakpoints(int[] cumulative, double threshold)
    {
        List<int> breakpoints = [0, cumulative.Length - 1];
        var segment = 0;
        while (segment < breakpoints.Count - 1)
        {
            if (FarthestMinute(cumulative, breakpoints[segment], breakpoints[segment + 1], threshold) is { } minute)
                breakpoints.Insert(segment + 1, minute);
            else
                segment++;
        }
        return breakpoints;
    }

    /// <returns>Null if the curve stays within the threshold of the straight line between the two minutes.</returns>
    private static int? FarthestMinute(int[] cumulative, int from, int to, double threshold)
    {
        var slope = (double)(cumulative[to] - cumulative[from]) / (to - from);
        int? farthest = null;
        var largestGap = threshold;
        for (var minute = from + 1; minute < to; minute++)
        {
            var gap = Math.Abs(cumulative[minute] - cumulative[from] - slope * (minute - from));
            if (gap > largestGap)
            {
                farthest = minute;
                largestGap = gap;
            }
        }
        return farthest;
    }

    /// <summary>For each minute, how many of the trips came before it.</summary>
    private static void CountCumulative(IEnumerable<TripEnds> tripEnds, int[] cumulative)
    {
        Array.Clear(cumulative);
        foreach (var ends in tripEnds)
            cumulative[ends.Minute + 1] += ends.Riders;
        for (var minute = 1; minute < cumulative.Length; minute++)
            cumulative[minute] += cumulative[minute - 1];
    }

    private DayRates RatesOf(RecordedDay day, int stationCount, Availability? availability)
    {
        var rates = new DayRates(stationCount);
        var cumulative = new int[RecordedDay.Minutes + 1];
        foreach (var tripEnds in day.Ends().GroupBy(ends => (ends.Station, ends.Side)))
        {
            var (station, side) = tripEnds.Key;
            var slots = rates.Of(side, station);
            CountCumulative(tripEnds, cumulative);
            AddSlopes(cumulative, slots);
            if (availability is null)
                continue;
            for (var slot = 0; slot < slots.Length; slot++)
                slots[slot] /= availability.Share(day.Type.Day, side, station, slot);
        }
        return rates;
    }

    private void AddSlopes(int[] cumulative, Span<float> slots)
    {
        var breakpoints = Breakpoints(cumulative, Threshold);
        foreach (var (from, to) in breakpoints.Zip(breakpoints.Skip(1)))
        {
            var tripsPerMinute = (float)(cumulative[to] - cumulative[from]) / (to - from);
            for (var minute = from; minute < to; minute++)
                slots[minute / RecordedDay.SlotMinutes] += tripsPerMinute;
        }
    }
}
