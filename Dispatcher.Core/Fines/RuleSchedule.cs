using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Fines;

/// <summary>
/// When one rule fines an outage. It remembers the times in force around the days last asked about, so only one thread
/// may use it.
/// </summary>
internal sealed class RuleSchedule(ServiceRule rule, CityCalendar calendar)
{
    /// <summary>Enough for hours that began the day before, and for the longest grace to have passed.</summary>
    private const int DaysBack = 2 + ServiceRule.MostGraceSeconds / Seconds.PerDay;

    private List<Duty> periods = [];
    private Moment knownFrom = Moment.Never;
    private Moment knownTo;

    /// <summary>How much of the time between two moments is fined, for an outage that lasts through it.</summary>
    public long FinedSeconds(Moment outSince, Moment from, Moment to)
    {
        long seconds = 0;
        foreach (var period in PeriodsAround(from, to))
            seconds += Math.Max(0, Moment.Min(period.To, to) - Moment.Max(EndOfGrace(outSince, period), from));
        return seconds;
    }

    /// <summary>When the fine that runs now began, or else when the next begins. Null if none does by a time.</summary>
    public Moment? FinedFrom(Moment outSince, Moment now, Moment inForceBy)
    {
        foreach (var period in PeriodsAround(now, inForceBy + rule.GraceSeconds))
        {
            var finedFrom = EndOfGrace(outSince, period);
            if (period.From <= inForceBy && period.To > Moment.Max(now, finedFrom))
                return finedFrom;
        }
        return null;
    }

    private Moment EndOfGrace(Moment outSince, Duty period) => Moment.Max(outSince, period.From) + rule.GraceSeconds;

    private List<Duty> PeriodsAround(Moment from, Moment to)
    {
        if (from >= knownFrom && to < knownTo)
            return periods;
        var firstDate = calendar.DateOf(from);
        var endDate = calendar.DateOf(to).PlusDays(2);
        var days = NodaTime.Period.DaysBetween(firstDate, endDate);
        periods = rule.PeriodsOn(firstDate.PlusDays(-DaysBack), DaysBack + days, calendar);
        knownFrom = calendar.StartOf(firstDate);
        knownTo = calendar.StartOf(endDate);
        return periods;
    }
}
