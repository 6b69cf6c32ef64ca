using System.Text.Json;
using BikeDispatch.Host.CityData;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Cli.Output;

/// <summary>The public holidays on which the inspected trips start, so that a wrong calendar shows early.</summary>
internal sealed class InspectedHolidays
{
    private readonly string place;
    private readonly List<string> dates;

    private InspectedHolidays(string place, List<string> dates)
    {
        this.place = place;
        this.dates = dates;
    }

    /// <summary>Null without a country whose holidays are known.</summary>
    public static InspectedHolidays? Among(IEnumerable<LocalDate> days, string? country, string? region)
    {
        if (country is null || Holidays.Of(country, region) is not { } holidays)
            return null;
        var dates = days.Distinct().Where(holidays.Contains).Order().Select(LocalDatePattern.Iso.Format);
        return new InspectedHolidays(region is null ? country : $"{country}-{region}", [.. dates]);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartArray("holidays");
        dates.ForEach(json.WriteStringValue);
        json.WriteEndArray();
    }

    public void WriteText(TextWriter output)
    {
        if (dates.Count > 0)
            output.WriteLine($"Public holidays of {place} with trips: {string.Join(", ", dates)}.");
    }
}
