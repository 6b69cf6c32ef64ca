using BikeDispatch.Demand;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Feed.Scenarios;

/// <summary>Which days to sample. The weather is the forecast's.</summary>
internal sealed record Sampling(int Count, long Seed)
{
    private const int Year = 2025;

    /// <summary>The kind of the first day.</summary>
    public DayKind Kind { get; init; }

    /// <summary>Null for the model's usual month.</summary>
    public int? Month { get; init; }

    /// <summary>Days in a row, with stock carried over.</summary>
    public int Days { get; init; } = 1;

    /// <summary>Whole trips, which conserve bikes, in place of the paper's independent rentals and returns.</summary>
    public bool WholeTrips { get; init; }

    /// <summary>A lone working day is a Wednesday, and a run of them starts on a Monday. Holidays and clock changes are avoided.</summary>
    public LocalDate FirstDay(Forecast forecast)
    {
        var calendar = forecast.City.Calendar;
        var weekday = Kind switch
        {
            DayKind.Saturday => IsoDayOfWeek.Saturday,
            DayKind.Sunday => IsoDayOfWeek.Sunday,
            _ => Days == 1 ? IsoDayOfWeek.Wednesday : IsoDayOfWeek.Monday,
        };
        return ((int[])[2, 3, 1, 4])
            .Select(week => LocalDate.FromYearMonthWeekAndDay(Year, Month ?? forecast.Model.UsualMonth, week, weekday))
            .MinBy(first =>
                Enumerable
                    .Range(0, Days)
                    .Select(first.PlusDays)
                    .Count(date =>
                        calendar.IsHoliday(date)
                        || calendar.StartOf(date.PlusDays(1)) - calendar.StartOf(date) != Seconds.PerDay
                    )
            );
    }
}
