using BikeDispatch.Demand;
using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>What one place reported for a day, or for the period that ends at <paramref name="At"/> on the city's clock.</summary>
/// <param name="Amount">Precipitation, or null if it was not measured.</param>
/// <param name="Wet">Whether its words speak of rain or snow, or null if it has none.</param>
internal readonly record struct RainReading(string Place, LocalDateTime At, double? Amount, bool? Wet);

/// <summary>Decides from readings which days were rainy.</summary>
internal sealed class RainDays
{
    /// <summary>One shower does not make a rainy day, where only words tell: it takes this share of the day's reports.</summary>
    private const double WetShare = 1.0 / 12;

    private readonly List<PlaceDay> days;

    /// <param name="runningHourly">True if each amount is the total so far in its hour, as airports report it.</param>
    public RainDays(IReadOnlyList<RainReading> readings, bool runningHourly = false)
    {
        var distinct = readings.DistinctBy(reading => (reading.Place, reading.At)).ToList();
        Hourly = distinct.Count > 1.5 * distinct.DistinctBy(reading => (reading.Place, reading.At.Date)).Count();
        days =
        [
            .. from reading in readings
            group reading by (reading.Place, (Hourly ? reading.At.PlusSeconds(-1) : reading.At).Date) into day
            let amounts = day.Where(reading => reading.Amount is not null)
                .GroupBy(reading => runningHourly ? reading.At.With(TimeAdjusters.TruncateToHour) : reading.At)
                .Select(period => period.Max(reading => reading.Amount!.Value))
                .ToList()
            select new PlaceDay(
                day.Key.Date,
                amounts.Sum(),
                amounts.Count,
                day.Count(reading => reading.Wet is not null),
                day.Count(reading => reading.Wet is true)
            ),
        ];
    }

    public bool Hourly { get; }

    /// <summary>The mean total of the days with any precipitation, in the readings' unit.</summary>
    public double MeanWetDay => days.Where(day => day.Total > 0).Select(day => day.Total).DefaultIfEmpty().Average();

    /// <summary>A day is rainy if it was at half or more of the places that know. Days that no place knows are left out.</summary>
    /// <param name="threshold">The least total of a rainy day, in the readings' unit.</param>
    public Dictionary<LocalDate, Weather> Classify(double threshold)
    {
        // A dry day needs half of the usual reports: the hour at the edge of a file says nothing of its day.
        var enough =
            days.Select(day => Math.Max(day.Amounts, day.Words)).Order().ElementAtOrDefault(days.Count / 2) / 2.0;
        return days.Select(day => (day.Date, Rainy: IsRainy(day, threshold, Math.Max(1, enough))))
            .Where(day => day.Rainy is not null)
            .GroupBy(day => day.Date)
            .ToDictionary(
                day => day.Key,
                day => 2 * day.Count(place => place.Rainy is true) >= day.Count() ? Weather.Rainy : Weather.Sunny
            );
    }

    private static bool? IsRainy(PlaceDay day, double threshold, double enough) =>
        day.Total >= threshold * (1 - 1e-9) ? true
        : day.Amounts >= enough ? false
        : day.Words >= enough ? day.WetWords >= WetShare * day.Words
        : null;

    private sealed record PlaceDay(LocalDate Date, double Total, int Amounts, int Words, int WetWords);
}
