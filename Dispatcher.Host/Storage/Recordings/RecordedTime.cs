using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>How much of each day a journal covers. A long silence is a gap, and does not count.</summary>
internal sealed class RecordedTime(CityCalendar calendar)
{
    private const double WholeDayShare = 0.9;

    private readonly SortedDictionary<LocalDate, long> secondsByDay = [];

    /// <summary>Null until the first message.</summary>
    public Moment? End { get; private set; }

    /// <summary>When the latest gap ended. Long ago if there was none.</summary>
    public Moment LastGapEnd { get; private set; }

    /// <summary>The days of which any part is covered, in order.</summary>
    public IReadOnlyCollection<LocalDate> Days => secondsByDay.Keys;

    public bool IsWhole(LocalDate date)
    {
        var secondsInDay = calendar.StartOf(date.PlusDays(1)) - calendar.StartOf(date);
        return secondsByDay.GetValueOrDefault(date) >= WholeDayShare * secondsInDay;
    }

    public void ExtendTo(Moment at, int longestSilenceSeconds)
    {
        var from = End ?? at;
        if (at - from > longestSilenceSeconds)
        {
            LastGapEnd = at;
            from = at;
        }
        while (from < at)
        {
            var date = calendar.DateOf(from);
            var until = Moment.Min(at, calendar.StartOf(date.PlusDays(1)));
            secondsByDay[date] = secondsByDay.GetValueOrDefault(date) + (until - from);
            from = until;
        }
        End = from;
    }

    /// <summary>Forgets this moment's day, and all later days.</summary>
    public void RewindTo(Moment at)
    {
        var firstForgotten = calendar.DateOf(at);
        foreach (var date in Days.Where(date => date >= firstForgotten).ToList())
            secondsByDay.Remove(date);
        End = Moment.Min(at, End ?? at);
        LastGapEnd = default;
    }
}
