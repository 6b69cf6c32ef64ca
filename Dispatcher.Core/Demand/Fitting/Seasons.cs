using BikeDispatch.Time;

namespace BikeDispatch.Demand.Fitting;

/// <summary>
/// How much busier the whole city is in each month and each weather. A month with few days leans on the months next
/// to it.
/// </summary>
internal sealed class Seasons
{
    /// <summary>What a day of the next month counts for, against a day of the month itself.</summary>
    private const double NeighbourWeight = 0.1;

    /// <summary>The days that the guess "this weather is like any other" counts for.</summary>
    private const double PriorDays = 2;

    private const int Rounds = 6;
    private const int Months = 12;
    private const int May = 5;

    private readonly double[] tripsByWeekday = new double[7];

    /// <summary>January is at index 1.</summary>
    private readonly double[] monthFactors = [.. Enumerable.Repeat(1.0, Months + 1)];

    // Indexed by Weather.
    private readonly double[] workingDayWeatherFactors = [1, 1, 1];
    private readonly double[] otherDayWeatherFactors = [1, 1, 1];

    /// <summary>Fits weekday, month and weather in turn, each to what the other two leave unexplained.</summary>
    public Seasons(IReadOnlyList<RecordedDay> days)
    {
        if (days.Count == 0)
            return;

        var meanTrips = days.Average(day => day.Trips);
        for (var round = 0; round < Rounds; round++)
        {
            FitWeekdays(days);
            FitMonths(days);
            FitWeather(days, Weather.Sunny, meanTrips);
            FitWeather(days, Weather.Rainy, meanTrips);
        }
        FitUnknownWeather(days.Where(IsWorkingDay), workingDayWeatherFactors);
        FitUnknownWeather(days.Where(IsOtherDay), otherDayWeatherFactors);
    }

    /// <summary>
    /// The month with the median trips a day, among those that have at least half as many recorded days as the month
    /// with the most.
    /// </summary>
    public static int UsualMonth(IReadOnlyList<RecordedDay> days)
    {
        if (days.Count == 0)
            return May;

        var months = days.GroupBy(day => day.Date.Month).ToList();
        var mostDays = months.Max(month => month.Count());
        var wellRecorded = months
            .Where(month => 2 * month.Count() >= mostDays)
            .OrderBy(month => month.Average(day => day.Trips))
            .ToList();
        return wellRecorded[wellRecorded.Count / 2].Key;
    }

    public float Factor(DayType type) => (float)(monthFactors[type.Month] * WeatherFactor(type));

    private static bool IsWorkingDay(RecordedDay day) => day.Type.Kind == DayKind.Working;

    private static bool IsOtherDay(RecordedDay day) => !IsWorkingDay(day);

    private static double WeightFor(int month, RecordedDay day) =>
        Math.Pow(NeighbourWeight, day.Type.MonthsFrom(month));

    /// <summary>A day of unknown weather is the mean of the days whose weather is known.</summary>
    private static void FitUnknownWeather(IEnumerable<RecordedDay> days, double[] factors)
    {
        var known = days.Where(day => day.Type.Weather != Weather.Unknown).ToList();
        if (known.Count > 0)
            factors[(int)Weather.Unknown] = known.Average(day => factors[(int)day.Type.Weather]);
    }

    private void FitWeekdays(IReadOnlyList<RecordedDay> days)
    {
        foreach (var weekday in days.GroupBy(day => day.Weekday))
            tripsByWeekday[weekday.Key] = weekday.Sum(day => day.Trips) / weekday.Sum(day => Factor(day.Type));
    }

    private void FitMonths(IReadOnlyList<RecordedDay> days)
    {
        for (var month = 1; month <= Months; month++)
        {
            var recorded = days.Sum(day => WeightFor(month, day) * day.Trips);
            var expected = days.Sum(day =>
                WeightFor(month, day) * tripsByWeekday[day.Weekday] * WeatherFactor(day.Type)
            );
            monthFactors[month] = recorded / expected;
        }
    }

    private void FitWeather(IReadOnlyList<RecordedDay> days, Weather weather, double meanTrips)
    {
        var daysWithIt = days.Where(day => day.Type.Weather == weather).ToList();
        var overall = FactorOf(daysWithIt, guess: 1);
        workingDayWeatherFactors[(int)weather] = FactorOf(daysWithIt.FindAll(IsWorkingDay), overall);
        otherDayWeatherFactors[(int)weather] = FactorOf(daysWithIt.FindAll(IsOtherDay), overall);

        double FactorOf(List<RecordedDay> some, double guess)
        {
            var recorded = some.Sum(day => day.Trips);
            var expected = some.Sum(day => tripsByWeekday[day.Weekday] * monthFactors[day.Type.Month]);
            var priorTrips = PriorDays * meanTrips;
            return (recorded + priorTrips * guess) / (expected + priorTrips);
        }
    }

    private double WeatherFactor(DayType type)
    {
        var factors = type.Kind == DayKind.Working ? workingDayWeatherFactors : otherDayWeatherFactors;
        return factors[(int)type.Weather];
    }
}
