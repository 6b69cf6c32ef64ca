using BikeDispatch.Demand;
using NodaTime;

namespace BikeDispatch.Host.CityData.Rainfall;

/// <summary>Decides from readings which days were rainy.</summary>
internal sealed class RainDays
{
    /// <summary>Without amounts, a day is rainy if this share of its descriptions is wet.</summary>
    private const double WetShare = 1.0 / 12;

    /// <summary>With more readings a day than this, on average, they are for hours and not for days.</summary>
    private const double MostDailyReadings = 1.5;

    private const double RoundingError = 1e-9;

    private readonly List<DayAtPlace> days;

    /// <param name="areRunningTotals">True if each amount is the total so far in its hour, as at airports.</param>
    public RainDays(IReadOnlyList<RainReading> readings, bool areRunningTotals = false)
    {
        var timeCount = readings.DistinctBy(reading => (reading.Place, reading.At)).Count();
        var dayCount = readings.DistinctBy(reading => (reading.Place, reading.At.Date)).Count();
        IsHourly = timeCount > MostDailyReadings * dayCount;
        days = readings
            .GroupBy(reading => (reading.Place, Date: DateOf(reading)))
            .Select(day => SumUp(day.Key.Date, [.. day], areRunningTotals))
            .ToList();
    }

    public bool IsHourly { get; }

    /// <summary>The mean total of the days with any precipitation, in the readings' unit.</summary>
    public double MeanWetDay => days.Where(day => day.Total > 0).Select(day => day.Total).DefaultIfEmpty().Average();

    /// <summary>
    /// A day is rainy if half or more of the places that reported on it say so. A day with no report is left out.
    /// </summary>
    /// <param name="threshold">The least total of a rainy day, in the readings' unit.</param>
    public Dictionary<LocalDate, Weather> Classify(double threshold)
    {
        // A dry day needs half of the usual number of reports: one hour at the edge of a file says little of its day.
        var reportCounts = days.Select(day => Math.Max(day.Amounts, day.Descriptions)).Order();
        var usualReports = reportCounts.ElementAtOrDefault(days.Count / 2);
        var enoughReports = Math.Max(1, usualReports / 2.0);
        var weather = new Dictionary<LocalDate, Weather>();
        foreach (var places in days.GroupBy(day => day.Date))
        {
            var verdicts = places.Select(day => IsRainy(day, threshold, enoughReports)).OfType<bool>().ToList();
            if (verdicts.Count == 0)
                continue;
            var rainyPlaces = verdicts.Count(isRainy => isRainy);
            weather[places.Key] = 2 * rainyPlaces >= verdicts.Count ? Weather.Rainy : Weather.Sunny;
        }
        return weather;
    }

    /// <summary>The hour that ends at midnight belongs to the day before.</summary>
    private LocalDate DateOf(RainReading reading) => IsHourly ? reading.At.PlusSeconds(-1).Date : reading.At.Date;

    private static DayAtPlace SumUp(LocalDate date, List<RainReading> readings, bool areRunningTotals)
    {
        var amounts = readings
            .Where(reading => reading.Amount is not null)
            .GroupBy(reading => areRunningTotals ? reading.At.With(TimeAdjusters.TruncateToHour) : reading.At)
            .Select(period => period.Max(reading => reading.Amount!.Value))
            .ToList();
        return new DayAtPlace(
            date,
            Total: amounts.Sum(),
            Amounts: amounts.Count,
            Descriptions: readings.Count(reading => reading.IsWet is not null),
            WetDescriptions: readings.Count(reading => reading.IsWet is true)
        );
    }

    /// <summary>Null if the place has too few reports to tell.</summary>
    private static bool? IsRainy(DayAtPlace day, double threshold, double enoughReports)
    {
        if (day.Total >= threshold * (1 - RoundingError))
            return true;
        if (day.Amounts >= enoughReports)
            return false;
        if (day.Descriptions >= enoughReports)
            return day.WetDescriptions >= WetShare * day.Descriptions;
        return null;
    }

    private sealed record DayAtPlace(LocalDate Date, double Total, int Amounts, int Descriptions, int WetDescriptions);
}
