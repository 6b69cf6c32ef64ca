using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Demand.Counts;

internal readonly record struct TimeRange(Moment From, Moment To)
{
    public bool Holds(Moment moment) => From <= moment && moment < To;
}

/// <summary>The time that a record of counts covers. Between its ranges are gaps, of which nothing is known.</summary>
internal sealed class WatchedTime(CityCalendar calendar)
{
    private const double WholeDayShare = 0.9;

    private readonly List<TimeRange> ranges = [];

    /// <summary>In order.</summary>
    public IReadOnlyList<TimeRange> Ranges => ranges;

    /// <summary>A longer silence before this moment is a gap.</summary>
    public void ExtendTo(Moment at, int longestSilenceSeconds)
    {
        if (ranges.Count == 0 || at - ranges[^1].To > longestSilenceSeconds)
            ranges.Add(new TimeRange(at, at));
        else
            ranges[^1] = ranges[^1] with { To = Moment.Max(at, ranges[^1].To) };
    }

    public void Add(TimeRange later) => ranges.Add(later);

    /// <summary>Forgets this moment's day, and all later days.</summary>
    public void RewindTo(Moment at)
    {
        var dayStart = calendar.StartOf(calendar.DateOf(at));
        ranges.RemoveAll(range => range.From >= dayStart);
        if (ranges.Count > 0)
            ranges[^1] = ranges[^1] with { To = Moment.Min(dayStart, ranges[^1].To) };
    }

    /// <summary>The days of which any part is covered, in order, and whether nearly all of each is.</summary>
    public SortedDictionary<LocalDate, bool> IsWholeByDay()
    {
        var secondsByDay = new Dictionary<LocalDate, long>();
        foreach (var range in ranges)
        {
            var from = range.From;
            while (from < range.To)
            {
                var date = calendar.DateOf(from);
                var until = Moment.Min(range.To, calendar.StartOf(date.PlusDays(1)));
                secondsByDay[date] = secondsByDay.GetValueOrDefault(date) + (until - from);
                from = until;
            }
        }
        return new(secondsByDay.ToDictionary(day => day.Key, day => day.Value >= WholeDayShare * SecondsIn(day.Key)));
    }

    private long SecondsIn(LocalDate date) => calendar.StartOf(date.PlusDays(1)) - calendar.StartOf(date);
}
