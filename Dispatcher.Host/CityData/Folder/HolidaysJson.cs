using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Host.Formats.Json;
using BikeDispatch.Time;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.CityData.Folder;

/// <summary>The keys <c>region</c> and <c>holidays</c> of city.json.</summary>
internal sealed record HolidaysJson(string? Region, HolidayDate[] Extra, HolidayDate[] Excluded)
{
    private const int MostDates = 1000;

    public static HolidaysJson Read(JsonField root, string? country, ILogger log)
    {
        var region = root.Optional("region") is { } code ? ReadRegion(code, country) : null;
        var lists = root.Optional("holidays")?.WithKeys(["extra", "excluded"], log);
        var extra = ReadDates(lists?.Optional("extra"), refused: []);
        return new HolidaysJson(region, extra, ReadDates(lists?.Optional("excluded"), refused: extra));
    }

    public static void Write(Utf8JsonWriter json, CityDefinition city)
    {
        if (city.Region is not null)
            json.WriteString("region", city.Region);
        if (city.ExtraHolidays.Count + city.ExcludedHolidays.Count == 0)
            return;
        json.WriteStartObject("holidays");
        WriteDates(json, "extra", city.ExtraHolidays);
        WriteDates(json, "excluded", city.ExcludedHolidays);
        json.WriteEndObject();
    }

    /// <summary>The public holidays with the city's changes. A date with a year overrules one for every year.</summary>
    public Func<LocalDate, bool> ApplyTo(Holidays? publicHolidays)
    {
        var changes = Extra
            .Select(day => (Day: day, IsHoliday: true))
            .Concat(Excluded.Select(day => (Day: day, IsHoliday: false)))
            .OrderBy(change => change.Day.Year is null)
            .ToArray();
        return date =>
        {
            foreach (var (day, isHoliday) in changes)
            {
                if (day.Matches(date))
                    return isHoliday;
            }
            return publicHolidays?.Contains(date) ?? false;
        };
    }

    private static string ReadRegion(JsonField field, string? country) =>
        HolidayRegions.Find(country, field.Text()) ?? throw field.ValueError(HolidayRegions.ProblemIn(country));

    private static HolidayDate[] ReadDates(JsonField? list, HolidayDate[] refused)
    {
        var dates = new List<HolidayDate>();
        foreach (var field in list?.Items(MostDates) ?? [])
        {
            var date = ReadDate(field);
            if (refused.Contains(date))
                throw field.ValueError("is both extra and excluded. Remove it from one list.");
            dates.Add(date);
        }
        return [.. dates];
    }

    private static HolidayDate ReadDate(JsonField field)
    {
        if (LocalDatePattern.Iso.Parse(field.Text()) is { Success: true, Value: { Year: > 0 } date })
            return new HolidayDate(date.Year, date.Month, date.Day);
        if (AnnualDatePattern.Iso.Parse(field.Text()) is { Success: true, Value: var yearly })
            return new HolidayDate(Year: null, yearly.Month, yearly.Day);
        throw field.ValueError("is not a date. Write it like \"2025-04-28\", or like \"04-28\" for every year.");
    }

    private static void WriteDates(Utf8JsonWriter json, string key, IReadOnlyList<HolidayDate> dates)
    {
        json.WriteStartArray(key);
        foreach (var date in dates)
        {
            var year = date.Year is null ? "" : $"{date.Year:0000}-";
            json.WriteStringValue($"{year}{date.Month:00}-{date.Day:00}");
        }
        json.WriteEndArray();
    }
}
