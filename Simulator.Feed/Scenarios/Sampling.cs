using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Which days to sample. The weather is the forecast's.</summary>
internal sealed record Sampling(int Count, long Seed) : ISimulatedDays
{
    private const int Year = 2025;

    /// <summary>Weeks of the month, the middle ones first.</summary>
    private static readonly int[] PreferredWeeks = [2, 3, 1, 4];

    /// <summary>The kind of the first day.</summary>
    public DayKind Kind { get; init; }

    /// <summary>Null for the model's usual month.</summary>
    public int? Month { get; init; }

    /// <summary>Days in a row, with stock carried over.</summary>
    public int Days { get; init; } = 1;

    public int WarmUpDays { get; init; }

    public int SimulatedDays => WarmUpDays + Days;

    /// <summary>Whole trips, which conserve bikes, in place of the paper's independent rentals and returns.</summary>
    public bool WholeTrips { get; init; }

    /// <summary>With <see cref="WholeTrips"/>: days that vary as the history's did.</summary>
    public bool LikeHistory { get; init; }

    public LocalDate TypicalDay(Forecast forecast) => FirstDay(forecast);

    public ScenarioSet Scenarios(Forecast forecast) => ScenarioSampler.Sample(forecast, this);

    /// <summary>
    /// A lone working day is a Wednesday, and a run of them starts on a Monday. Holidays and clock changes are avoided.
    /// </summary>
    public LocalDate FirstDay(Forecast forecast)
    {
        var calendar = forecast.City.Calendar;
        var month = Month ?? forecast.Model.UsualMonth;
        var weekday = Kind switch
        {
            DayKind.Saturday => IsoDayOfWeek.Saturday,
            DayKind.Sunday => IsoDayOfWeek.Sunday,
            _ => SimulatedDays == 1 ? IsoDayOfWeek.Wednesday : IsoDayOfWeek.Monday,
        };
        return PreferredWeeks
            .Select(week => LocalDate.FromYearMonthWeekAndDay(Year, month, week, weekday))
            .MinBy(first => Enumerable.Range(0, SimulatedDays).Select(first.PlusDays).Count(IsUnusual));

        bool IsUnusual(LocalDate date) => calendar.IsHoliday(date) || SecondsIn(date) != Seconds.PerDay;

        long SecondsIn(LocalDate date) => calendar.StartOf(date.PlusDays(1)) - calendar.StartOf(date);
    }
}
