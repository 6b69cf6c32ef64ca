using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>
/// Finds shifts in which the dispatcher makes about as many stops as the real vans did, and no more. The search looks
/// only at the stops, never at the service.
/// </summary>
internal static class SameEffort
{
    private const int MostTries = 5;
    private const double NearEnoughShare = 0.93;
    private const double AimedShare = 0.97;

    private const int FirstMinutesPerStop = 20;

    /// <summary>Vans with time to spare make no more stops if they get more time.</summary>
    private const int MostMinutesPerStop = 40;

    private const int MinutesPerDay = Seconds.PerDay / Seconds.PerMinute;
    private const int ShortestShiftMinutes = 30;
    private const int LongestShiftMinutes = 8 * 60;
    private const int StepMinutes = 5;

    /// <param name="simulate">Runs the period with these vans.</param>
    public static Variant Find(RealDays real, Func<IReadOnlyList<Van>, Variant> simulate)
    {
        var realStops = real.Figures.Days.Average(day => day.Stops);
        if (realStops == 0)
            return simulate([]);

        var stopMinutes = MinutesOfStops(real);
        var tried = new Dictionary<int, Variant>();
        var minutes = Rounded(realStops * FirstMinutesPerStop);
        while (tried.Count < MostTries && !tried.ContainsKey(minutes))
        {
            tried[minutes] = simulate(Vans(real.City.Definition, minutes, stopMinutes));
            var share = StopsOf(tried[minutes]) / realStops;
            if (share is >= NearEnoughShare and <= 1)
                break;
            minutes = Rounded(Math.Min(minutes * AimedShare / Math.Max(share, 0.5), realStops * MostMinutesPerStop));
        }
        var within = tried.Values.Where(variant => StopsOf(variant) <= realStops);
        return within.MaxBy(StopsOf) ?? tried.Values.MinBy(StopsOf)!;
    }

    private static double StopsOf(Variant variant) => variant.Result[Metric.Stops].Mean;

    private static int Rounded(double minutes) =>
        Math.Max(ShortestShiftMinutes, (int)Math.Round(minutes / StepMinutes) * StepMinutes);

    /// <summary>Minutes of the day, in order from the quietest time. They count on past midnight.</summary>
    private static List<int> MinutesOfStops(RealDays real)
    {
        const int QuietMinutes = 4 * 60;
        var times = real.Stops.Select(made => real.City.Calendar.LocalTimeOf(made.Stop.At));
        var minutes = times.Select(time => time.Hour * 60 + time.Minute).ToList();
        var hourStarts = Enumerable.Range(0, NodaConstants.HoursPerDay).Select(hour => hour * 60);
        var quietFrom = hourStarts.MinBy(start => minutes.Count(minute => Since(start, minute) < QuietMinutes));
        var dayStart = quietFrom + QuietMinutes / 2;
        return [.. minutes.Select(minute => dayStart + Since(dayStart, minute)).Order()];

        static int Since(int start, int minute) => (minute - start + 2 * MinutesPerDay) % MinutesPerDay;
    }

    /// <summary>Equal shifts. Each lies around the middle of its share of the real stops.</summary>
    private static List<Van> Vans(CityDefinition city, int totalMinutes, List<int> stopMinutes)
    {
        var count = (int)Math.Ceiling((double)totalMinutes / LongestShiftMinutes);
        var length = Rounded((double)totalMinutes / count);
        return [.. FleetChange.NewVans(city).Take(count).Select(WithShift)];

        Van WithShift(Van van, int index)
        {
            var middle = stopMinutes[(int)((index + 0.5) / count * stopMinutes.Count)];
            var from = LocalTime.Midnight.PlusMinutes((middle - length / 2) / StepMinutes * StepMinutes);
            return van with { Shifts = [new Shift(from, from.PlusMinutes(length))] };
        }
    }
}
