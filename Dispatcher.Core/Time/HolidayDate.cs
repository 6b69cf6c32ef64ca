using NodaTime;

namespace BikeDispatch.Time;

/// <summary>A date that a city adds to its public holidays, or takes from them.</summary>
/// <param name="Year">Null for every year.</param>
internal sealed record HolidayDate(int? Year, int Month, int Day)
{
    public bool Matches(LocalDate date) => date.Month == Month && date.Day == Day && (Year ?? date.Year) == date.Year;
}
