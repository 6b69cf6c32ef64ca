using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Trips;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <param name="RainyMm">The least precipitation of a rainy day.</param>
/// <param name="Place">Of a file with several places, the one to use.</param>
/// <param name="Column">The column of precipitation, if its name is unusual.</param>
internal sealed record WeatherSettings(
    double RainyMm = WeatherSettings.UsualRainyMm,
    string? Place = null,
    RainUnit? Unit = null,
    string? Column = null
)
{
    /// <summary>Where climate statistics draw the line for a wet day.</summary>
    public const double UsualRainyMm = 1;
}

/// <summary>Reads a daily or hourly weather file into sunny and rainy days, and says what it assumed.</summary>
internal sealed class WeatherFile(InputFile file, WeatherSettings settings, ILogger log, Action<string> tell)
{
    private const long MostBytes = 256 * Limits.MiB;
    private const int PlacesShown = 8;

    private readonly Column[] required = WeatherColumns.Required(settings.Column);
    private readonly SkippedRows skipped = new();
    private readonly HashSet<string> places = [];

    public Dictionary<LocalDate, Weather> Read(DateTimeZone zone)
    {
        using var table = Table.Open(file, MostBytes, required, log);
        var columns = new WeatherColumns(table, settings.Column);
        var readings = ReadRows(table, columns, zone);
        if (readings.Count == 0 && skipped.Count == 0 && settings.Place is { } place)
        {
            throw new InputException(
                $"--weather-place: {file.Name} has no row for {Spelling.Quote(place)}. "
                    + (
                        columns.Place is []
                            ? "It has no column of places, so leave the option out."
                            : $"Give one of {ListOfPlaces()}."
                    )
            );
        }

        // A column of events is blank on a fine day; beside amounts, a blank more likely means that nothing was recorded.
        var amounts = readings.Select(reading => reading.Amount).OfType<double>().ToList();
        if (amounts.Count == 0 && readings.Exists(reading => reading.Wet is true))
            readings = readings.ConvertAll(reading => reading with { Wet = reading.Wet ?? false });
        var days = new RainDays(readings, columns.RunningHourly);
        var unit = settings.Unit ?? columns.Unit ?? RainUnit.Guess(amounts, days.MeanWetDay);
        var weather = days.Classify(settings.RainyMm / unit.Millimetres);
        if (weather.Count == 0)
        {
            throw new InputException(
                $"{file.Name} tells the weather of no day{(skipped.Count > 0 ? $": {skipped}" : "")}. "
                    + "Give rows such as 2025-03-17,4.2 under date,precipitation_mm, or name the column of amounts with --weather-column."
            );
        }

        if (skipped.Count > 0)
            log.Warn($"{file.Name}: {skipped.Count} of {skipped.Count + readings.Count} rows are left out: {skipped}.");
        var source = Spelling.Quote(table.Header.Names[amounts.Count > 0 ? columns.Amount : columns.Conditions]);
        tell(
            amounts.Count == 0
                ? $"{file.Name}: a day is rainy if {source} speaks of rain or snow."
                : $"{file.Name}: a day is rainy from {settings.RainyMm} mm, by {(days.Hourly ? "the day's sum of " : "")}{source} in {unit.Words}."
        );
        if (amounts.Exists(amount => amount > 0) && (settings.Unit ?? columns.Unit) is null)
        {
            log.Warn(
                $"{file.Name}: {source} states no unit, and its values look like {unit.Words}. If they are not, give --weather-unit."
            );
        }

        if (places.Count > 1 && settings.Place is null)
        {
            tell(
                $"{file.Name} has {places.Count} places ({ListOfPlaces()}): a day is rainy if half or more say so. --weather-place picks one."
            );
        }

        return weather;
    }

    private List<RainReading> ReadRows(Table table, WeatherColumns columns, DateTimeZone zone)
    {
        var readings = new List<RainReading>();
        var times = new ReadingTimes(
            table,
            columns.Time,
            file.CanReopen ? () => Table.Open(file, MostBytes, required, NullLogger.Instance) : null
        );
        var offset = columns.IsUtc ? 0 : OffsetAbove(table, zone);
        var timeCell = columns.Time[0];
        var hasHours = columns.Time.Length is 2 or 4;
        while (table.Next())
        {
            if (table[timeCell].SequenceEqual(table.Header.Names[timeCell]))
            {
                log.Warn($"{file.Name} line {table.Line}: a table with other columns begins here, and is not read.");
                break;
            }
            if (table.Overflows)
            {
                skipped.Add("more cells than the header", table.Line, default);
            }
            else if (PlaceIfWanted(table, columns) is not { } place)
            {
                continue;
            }
            else if (!times.TryRead(out var time))
            {
                skipped.Add("a date that cannot be read", table.Line, table[timeCell]);
            }
            else if (!WeatherText.TryAmount(table[columns.Amount], out var amount))
            {
                skipped.Add("an amount that is not a number", table.Line, table[columns.Amount]);
            }
            else
            {
                if (offset is { } seconds && !time.IsUtc && (hasHours || table[timeCell].Contains(':')))
                    time = new WrittenTime(time.Seconds - seconds, IsUtc: true);
                var words = table[columns.Conditions];
                readings.Add(
                    new RainReading(
                        place,
                        ReadingTimes.WallOf(time, zone),
                        amount,
                        words.IsEmpty ? null : WeatherText.IsWet(words)
                    )
                );
            }
        }
        return AsDatesIfDaily(readings, zone);
    }

    /// <summary>Days stamped with midnight UTC are dates, which must not slip back a day west of Greenwich.</summary>
    private static List<RainReading> AsDatesIfDaily(List<RainReading> readings, DateTimeZone zone)
    {
        LocalDateTime InUtc(RainReading reading) => reading.At.InZoneLeniently(zone).ToInstant().InUtc().LocalDateTime;
        return readings.TrueForAll(reading => InUtc(reading).TimeOfDay == LocalTime.Midnight)
            ? readings.ConvertAll(reading => reading with { At = InUtc(reading) })
            : readings;
    }

    private string? PlaceIfWanted(Table table, WeatherColumns columns)
    {
        var place = columns.Place is [var first, ..] ? table.Text(first) : "";
        if (!places.TryGetValue(place, out var known))
            places.Add(known = place);
        var wanted =
            settings.Place is null
            || columns.Place.Any(cell => table[cell].Equals(settings.Place, StringComparison.OrdinalIgnoreCase));
        return wanted ? known : null;
    }

    /// <summary>Open-Meteo's exports state their offset from UTC in a small table above the header. Null if times are local.</summary>
    private int? OffsetAbove(Table table, DateTimeZone zone)
    {
        if (table.Header.Line < 3 || !file.CanReopen)
            return null;
        Column offset = new("utc_offset_seconds");
        Column name = new("timezone") { Optional = true };
        try
        {
            using var above = Table.Open(file, MostBytes, [offset], NullLogger.Instance);
            return above.Next() && above.Text(above.CellOf(name)) != zone.Id
                ? above.WholeNumber(above.CellOf(offset), -64_800, 64_800)
                : null;
        }
        catch (InputException)
        {
            // What stands above the header is only a title.
            return null;
        }
    }

    private string ListOfPlaces() =>
        string.Join(", ", places.Order(StringComparer.Ordinal).Take(PlacesShown).Select(place => Spelling.Quote(place)))
        + (places.Count > PlacesShown ? ", …" : "");
}
