using BikeDispatch.Demand;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Reads a daily or hourly weather file into sunny and rainy days, and says what it assumed.</summary>
/// <param name="explain">Is given the lines that say how the file was understood. They are not warnings.</param>
internal sealed class WeatherFile(InputFile file, WeatherSettings settings, ILogger log, Action<string> explain)
{
    private const long MaxBytes = 256 * Limits.MiB;
    private const int PlacesShown = 8;
    private const int MaxOffsetSeconds = 18 * Seconds.PerHour;

    private readonly Column[] required = WeatherColumns.Required(settings.Column);
    private readonly SkippedRows skipped = new();
    private readonly HashSet<string> places = [];

    public Dictionary<LocalDate, Weather> Read(DateTimeZone zone)
    {
        using var table = Table.Open(file, MaxBytes, required, log);
        var columns = new WeatherColumns(table, settings.Column);
        var readings = ReadRows(table, columns, zone);
        if (readings.Count == 0 && skipped.Count == 0 && settings.Place is { } place)
            throw UnknownPlaceError(place, columns);

        // A column of events is blank on a fine day. But beside amounts, a blank more likely means "not recorded".
        var amounts = readings.Select(reading => reading.Amount).OfType<double>().ToList();
        if (amounts.Count == 0 && readings.Exists(reading => reading.IsWet is true))
            readings = readings.ConvertAll(reading => reading with { IsWet = reading.IsWet ?? false });
        var days = new RainDays(readings, columns.AreRunningTotals);
        var statedUnit = settings.Unit ?? columns.Unit;
        var unit = statedUnit ?? RainUnit.Guess(amounts, days.MeanWetDay);
        var weather = days.Classify(settings.RainyMm / unit.Millimetres);
        if (weather.Count == 0)
            throw NoWeatherError();

        skipped.WarnIfAny(log, file.Name, readings.Count);
        var source = Spelling.Quote(
            table.Header.Names[amounts.Count > 0 ? columns.AmountCell : columns.DescriptionCell]
        );
        var total = days.IsHourly ? $"the day's sum of {source}" : source;
        explain(
            amounts.Count == 0
                ? $"{file.Name}: a day is rainy if {source} speaks of rain or snow."
                : $"{file.Name}: a day is rainy from {settings.RainyMm} mm, by {total} in {unit.LongName}."
        );
        if (statedUnit is null && amounts.Exists(amount => amount > 0))
        {
            log.Warn(
                $"{file.Name}: {source} states no unit, and its values look like {unit.LongName}. "
                    + "If they are not, give --weather-unit."
            );
        }

        if (places.Count > 1 && settings.Place is null)
        {
            explain(
                $"{file.Name} has {places.Count} places ({ListOfPlaces()}): a day is rainy if half or more say so. "
                    + "--weather-place picks one."
            );
        }

        return weather;
    }

    private List<RainReading> ReadRows(Table table, WeatherColumns columns, DateTimeZone zone)
    {
        var readings = new List<RainReading>();
        Func<Table>? reopen = file.CanReopen ? () => Table.Open(file, MaxBytes, required, NullLogger.Instance) : null;
        var times = new TimeReader(table, [columns.Time], reopen);
        var utcOffset = columns.IsUtc ? 0 : UtcOffsetAboveHeader(table, zone);
        var dateCell = columns.Time.DateCell;
        while (table.Next())
        {
            if (table[dateCell].SequenceEqual(table.Header.Names[dateCell]))
            {
                log.Warn($"{file.Name} line {table.Line}: a table with other columns begins here, and is not read.");
                break;
            }
            if (table.HasExtraCells)
            {
                skipped.Add("more cells than the header", table.Line);
                continue;
            }
            var place = RememberPlace(table, columns);
            if (!IsWantedPlace(table, columns))
                continue;
            if (!times.TryRead(columns.Time, out var time))
            {
                skipped.Add("a date that cannot be read", table.Line, table[dateCell]);
                continue;
            }
            if (!WeatherText.TryParseAmount(table[columns.AmountCell], out var amount))
            {
                skipped.Add("an amount that is not a number", table.Line, table[columns.AmountCell]);
                continue;
            }

            var hasTimeOfDay = columns.Time.HasClockCell || table[dateCell].Contains(':');
            if (utcOffset is { } seconds && !time.IsUtc && hasTimeOfDay)
                time = new WrittenTime(time.Seconds - seconds, IsUtc: true);
            var isWet = WeatherText.IsWet(table[columns.DescriptionCell]);
            readings.Add(new RainReading(place, time.ToLocal(zone), amount, isWet));
        }
        return AsDatesIfDaily(readings, zone);
    }

    /// <summary>Times that are all midnight in UTC are dates. No time zone may move them to another day.</summary>
    private static List<RainReading> AsDatesIfDaily(List<RainReading> readings, DateTimeZone zone)
    {
        LocalDateTime InUtc(RainReading reading) => reading.At.InZoneLeniently(zone).ToInstant().InUtc().LocalDateTime;
        return readings.TrueForAll(reading => InUtc(reading).TimeOfDay == LocalTime.Midnight)
            ? readings.ConvertAll(reading => reading with { At = InUtc(reading) })
            : readings;
    }

    /// <summary>The row's place. All rows of a place share one string, to save memory.</summary>
    private string RememberPlace(Table row, WeatherColumns columns)
    {
        var place = row.Text(columns.PlaceCells.FirstOrDefault(Table.Absent));
        if (places.TryGetValue(place, out var known))
            return known;
        places.Add(place);
        return place;
    }

    private bool IsWantedPlace(Table row, WeatherColumns columns) =>
        settings.Place is null
        || columns.PlaceCells.Any(cell => row[cell].Equals(settings.Place, StringComparison.OrdinalIgnoreCase));

    /// <summary>
    /// Open-Meteo's exports state their offset from UTC in a small table above the header. Null if times are local.
    /// </summary>
    private int? UtcOffsetAboveHeader(Table table, DateTimeZone zone)
    {
        // That table takes two lines.
        if (table.Header.Line < 3 || !file.CanReopen)
            return null;
        var offset = new Column("utc_offset_seconds");
        var zoneName = new Column("timezone") { Optional = true };
        try
        {
            using var above = Table.Open(file, MaxBytes, [offset], NullLogger.Instance);
            if (!above.Next() || above.Text(above.CellOf(zoneName)) == zone.Id)
                return null;
            return above.WholeNumber(above.CellOf(offset), -MaxOffsetSeconds, MaxOffsetSeconds);
        }
        catch (InputException)
        {
            // What is above the header is only a title.
            return null;
        }
    }

    private InputException UnknownPlaceError(string place, WeatherColumns columns)
    {
        var advice =
            columns.PlaceCells.Length == 0
                ? "It has no column of places, so leave the option out."
                : $"Give one of {ListOfPlaces()}.";
        return new InputException($"--weather-place: {file.Name} has no row for {Spelling.Quote(place)}. {advice}");
    }

    private InputException NoWeatherError()
    {
        var reasons = skipped.Count > 0 ? $": {skipped}" : "";
        return new InputException(
            $"{file.Name} tells the weather of no day{reasons}. "
                + "Give rows such as 2025-03-17,4.2 under date,precipitation_mm, "
                + "or name the column of amounts with --weather-column."
        );
    }

    private string ListOfPlaces()
    {
        var shown = places.Order(StringComparer.Ordinal).Take(PlacesShown).Select(place => Spelling.Quote(place));
        return string.Join(", ", shown) + (places.Count > PlacesShown ? ", …" : "");
    }
}
