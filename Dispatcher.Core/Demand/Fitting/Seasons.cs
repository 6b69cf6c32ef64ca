using BikeDispatch.Time;

namespace BikeDispatch.Demand.Fitting;

/// <summary>How much busier the whole city is in each month and each weather. A type with few days borrows from its neighbours.</summary>
internal sealed class Seasons
{
    /// <summary>What a day of the next month counts for, against a day of the month itself.</summary>
    private const double NeighbourWeight = 0.1;

    /// <summary>The days that the guess "this weather is like any other" counts for.</summary>
    private const double PriorDays = 2;

    private const int Rounds = 6;

    private readonly double[] weekday = new double[8];
    private readonly double[] month = [.. Enumerable.Repeat(1.0, 13)];
    private readonly double[,] weather =
    {
        { 1, 1, 1 },
        { 1, 1, 1 },
    };

    /// <summary>Fits the weekday, the month and the weather in turn, each to what the other two leave unexplained.</summary>
    public Seasons(IReadOnlyList<RecordedDay> days)
    {
        var meanTrips = days.Count == 0 ? 1 : days.Average(day => day.Trips);
        for (var round = 0; round < Rounds && days.Count > 0; round++)
        {
            foreach (var same in days.GroupBy(day => (int)day.Type.Day))
                weekday[same.Key] = same.Sum(day => day.Trips) / same.Sum(day => Factor(day.Type));

            for (var m = 1; m <= 12; m++)
            {
                month[m] =
                    days.Sum(day => Nearness(m, day) * day.Trips)
                    / days.Sum(day => Nearness(m, day) * weekday[(int)day.Type.Day] * WeatherFactor(day.Type));
            }

            foreach (var sky in (Weather[])[Weather.Sunny, Weather.Rainy])
            {
                var under = days.Where(day => day.Type.Weather == sky).ToList();
                var overall = Ratio(under, 1);
                for (var group = 0; group < 2; group++)
                    weather[group, (int)sky] = Ratio(under.FindAll(day => GroupOf(day.Type) == group), overall);
            }
        }
        // A day of unknown weather is a mix of those known.
        for (var group = 0; group < 2; group++)
        {
            var known = days.Where(day => day.Type.Weather != Weather.Unknown && GroupOf(day.Type) == group).ToList();
            weather[group, (int)Weather.Unknown] = known.Count == 0 ? 1 : known.Average(day => WeatherFactor(day.Type));
        }

        double Ratio(List<RecordedDay> some, double guess) =>
            (some.Sum(day => day.Trips) + PriorDays * meanTrips * guess)
            / (some.Sum(day => weekday[(int)day.Type.Day] * month[day.Type.Month]) + PriorDays * meanTrips);
    }

    /// <summary>Of the months with at least half as many days as the best recorded, the one that is midway in trips a day.</summary>
    public static int UsualMonth(IReadOnlyList<RecordedDay> days)
    {
        var months = days.GroupBy(day => day.Date.Month).ToList();
        var known = months
            .Where(month => 2 * month.Count() >= months.Max(other => other.Count()))
            .OrderBy(month => month.Average(day => day.Trips))
            .ToList();
        return known.Count == 0 ? 5 : known[known.Count / 2].Key;
    }

    public float Factor(DayType type) => (float)(month[type.Month] * WeatherFactor(type));

    private static int GroupOf(DayType type) => type.Kind == DayKind.Working ? 0 : 1;

    private static double Nearness(int month, RecordedDay day) => Math.Pow(NeighbourWeight, day.Type.MonthsFrom(month));

    private double WeatherFactor(DayType type) => weather[GroupOf(type), (int)type.Weather];
}
