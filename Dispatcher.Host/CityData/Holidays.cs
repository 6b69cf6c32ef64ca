using NodaTime;
using PublicHoliday;

namespace BikeDispatch.Host.CityData;

/// <summary>A country's or region's holidays, worked out a year at a time. Safe to share between threads.</summary>
internal sealed class Holidays
{
    private readonly IPublicHolidays rules;
    private readonly Dictionary<int, bool[]> years = [];

    private Holidays(IPublicHolidays rules) => this.rules = rules;

    /// <summary>Null if the country's holidays are not known.</summary>
    /// <param name="region">A code that <see cref="HolidayRegions.Find"/> gave.</param>
    public static Holidays? Of(string country, string? region = null)
    {
        if (region is not null)
            return new Holidays(HolidayRegions.RulesOf(country, region));
        try
        {
            return new Holidays(PublicHolidayFactory.GetPublicHolidayForCountry(country));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public bool Contains(LocalDate date)
    {
        lock (years)
        {
            if (!years.TryGetValue(date.Year, out var days))
            {
                days = DaysOf(date.Year);
                years[date.Year] = days;
            }
            return days[date.DayOfYear];
        }
    }

    /// <summary>Whether each day is a holiday, by its day of the year from 1 to 366.</summary>
    private bool[] DaysOf(int year)
    {
        var days = new bool[367];
        // A device's clock can name any year, and the rules hold only for years near ours.
        if (year is < 1970 or > 2200)
            return days;
        try
        {
            foreach (var holiday in rules.PublicHolidays(year))
            {
                if (holiday.Year == year && !HolidayRegions.IsWronglyListed(rules, holiday))
                    days[holiday.DayOfYear] = true;
            }
        }
        catch (ArgumentOutOfRangeException)
        {
            // The tables of the Islamic calendar end in 2077.
        }
        return days;
    }
}
