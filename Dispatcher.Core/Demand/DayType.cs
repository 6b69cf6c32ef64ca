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
    public static DayType Of(LocalDate date, CityCalendar calendar, Weather weather = Weather.Unknown) =>
        new(calendar.IsHoliday(date) ? IsoDayOfWeek.Sunday : date.DayOfWeek, date.Month, weather);
}
