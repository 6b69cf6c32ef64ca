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
    public static IReadOnlyList<DayType> All { get; } =
    [
        .. Enumerable
            .Range(0, 7 * 12 * 3)
            .Select(index => new DayType((IsoDayOfWeek)(index / 36 + 1), index / 3 % 12 + 1, (Weather)(index % 3))),
    ];

    /// <summary>Its place in <see cref="All"/>.</summary>
    public int Index => ((int)Day - 1) * 36 + (Month - 1) * 3 + (int)Weather;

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
    public int MonthsFrom(int month) => Math.Min((Month - month + 12) % 12, (month - Month + 12) % 12);
}
