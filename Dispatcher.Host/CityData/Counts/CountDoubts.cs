using BikeDispatch.Demand.Counts;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Counts;

/// <summary>Signs that counts which could be read are still not the ones that the user meant.</summary>
internal sealed class CountDoubts
{
    private const int MostSampled = 40;
    private const int MostNamed = 3;
    private const int LeastRidersToJudgeHours = 300;
    private const int HoursCompared = 4;
    private const int FirstNightHour = 1;
    private const int FirstDayHour = 9;
    private const int LastDayHour = 20;

    /// <summary>A station whose stands differ from the city's by more than this share is another one.</summary>
    private const double OtherSizeShare = 0.25;

    private readonly CountHistory history;
    private readonly List<int> counted;
    private readonly List<int> sampled;

    private CountDoubts(CountHistory history)
    {
        this.history = history;
        counted = [.. Enumerable.Range(0, history.City.Stations.Count).Where(history.HasReadingsAt)];
        var step = (int)Math.Ceiling((double)counted.Count / MostSampled);
        sampled = [.. counted.Where((_, index) => index % step == 0)];
    }

    /// <summary>Unpacked one at a time, to save memory.</summary>
    private IEnumerable<StationHistory> Sample => sampled.Select(history.Station);

    private bool HasOnlyDates =>
        Sample.Any(station => station.Readings.Count > 1)
        && Sample.SelectMany(station => station.Readings).All(reading => IsMidnight(reading.At));

    /// <param name="needsTimes">Whether the counts must show the riders or the hours themselves.</param>
    public static void Check(CountHistory history, bool needsTimes, ILogger log)
    {
        var doubts = new CountDoubts(history);
        if (needsTimes && doubts.HasOnlyDates)
        {
            throw new InputException(
                "--stock-history: every count is at midnight, so the times of day are missing. Export them too. "
                    + "If they have a column of their own, give --columns \"time=DATE+HOUR\"."
            );
        }
        foreach (var warning in doubts.Warnings())
            log.Warn($"--stock-history: {warning}");
    }

    private IEnumerable<string> Warnings()
    {
        var stations = history.City.Stations;
        var missing = Enumerable.Range(0, stations.Count).Except(counted).ToList();
        if (missing.Count > 0)
        {
            var names = missing.Take(MostNamed).Select(station => Spelling.Quote(stations[station].Name));
            yield return $"it has no counts for {missing.Count} of the city's {stations.Count} stations, "
                + $"such as {string.Join(", ", names)}. Check that the file is whole, and has the ids of stations.csv.";
        }
        if (sampled.Count > MostNamed && 2 * Sample.Count(HasOtherSize) > sampled.Count)
        {
            yield return "at most stations, the bikes and free stands do not add up to the capacity in stations.csv. "
                + "Check that these are this city's counts, and that its capacities are right.";
        }
        if (IsBusierAtNight())
        {
            yield return $"the nights are busier than the days in {history.City.Calendar.Zone.Id}. "
                + "If the times are in UTC, add --time-zone UTC, or end the time column's name in utc.";
        }
    }

    private bool IsMidnight(Moment at) =>
        at.UnixSeconds % Seconds.PerDay == 0 || history.City.Calendar.LocalTimeOf(at).TimeOfDay == LocalTime.Midnight;

    private bool HasOtherSize(StationHistory station)
    {
        var stands = station.Readings.Max(reading => reading.Bikes + reading.Broken + reading.FreeStands);
        var capacity = history.City.Stations[station.Station].Capacity;
        return Math.Abs(stands - capacity) > OtherSizeShare * capacity;
    }

    private bool IsBusierAtNight()
    {
        var ridersByHour = new long[NodaConstants.HoursPerDay];
        foreach (var change in Sample.SelectMany(station => station.Changes()).Where(change => change.IsByRiders))
            ridersByHour[history.City.Calendar.LocalTimeOf(change.At).Hour] += Math.Abs(change.Bikes);
        var quietestByDay = Enumerable.Range(FirstDayHour, LastDayHour - FirstDayHour).Min(RidersFrom);
        return ridersByHour.Sum() >= LeastRidersToJudgeHours && RidersFrom(FirstNightHour) > 2 * quietestByDay;

        long RidersFrom(int hour) => ridersByHour.Skip(hour).Take(HoursCompared).Sum();
    }
}
