using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand;

internal enum Weather
{
    Unknown,
    Sunny,
    Rainy,
}

/// <summary>What decides a day's demand: the paper's type of day, with the working days told apart.</summary>
/// <param name="Day">A public holiday is a Sunday.</param>
internal readonly record struct DayType(IsoDayOfWeek Day, int Month, Weather Weather = Weather.Unknown)
{
    private const int Months = 12;
    private const int Weathers = 3;

    public static IReadOnlyList<DayType> All { get; } =
    [
        .. from day in Enumerable.Range(1, 7)
        from month in Enumerable.Range(1, Months)
        from weather in Enum.GetValues<Weather>()
        select new DayType((IsoDayOfWeek)day, month, weather),
    ];

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Index => (((int)Day - 1) * Months + Month - 1) * Weathers + (int)Weather;

    public DayKind Kind =>
        Day switch
        {
            IsoDayOfWeek.Sunday => DayKind.Sunday,
            IsoDayOfWeek.Saturday => DayKind.Saturday,
            _ => DayKind.Working,
        };

    public static DayType Of(LocalDate date, CityCalendar calendar, Weather weather = Weather.Unknown) =>
        new(calendar.IsHoliday(date) ? IsoDayOfWeek.Sunday : date.DayOfWeek, date.Month, weather);

    /// <summary>The shorter way round the year.</summary>
    public int MonthsFrom(int month) => Math.Min((Month - month + Months) % Months, (month - Month + Months) % Months);
}
