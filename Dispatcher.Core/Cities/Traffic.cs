using System.Collections.Concurrent;
using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>Recurring hours in which driving takes <paramref name="Factor"/> times as long.</summary>
internal sealed record Slowdown(Shift Hours, double Factor);

/// <summary>
/// The pace of driving through the day. A drive is slowed only for the part that falls in a slowdown, so leaving later
/// never arrives sooner. Paces are whole numbers, so that counting forwards and backwards agree to the second.
/// </summary>
internal sealed class Traffic(IReadOnlyList<Slowdown> slowdowns, CityCalendar calendar)
{
    private const long FullPace = 1_000_000;

    // A device's clock can name any year. The calendar is asked only about days up to this one.
    private const long LastDay = 100_000;

    private readonly ConcurrentDictionary<long, PacePeriod[]> periodsByDay = new();

    public Moment Arrival(Moment departAt, int drivingSeconds)
    {
        var at = departAt;
        var wayLeft = drivingSeconds * FullPace;
        while (wayLeft > 0)
        {
            var period = PeriodAt(at);
            var seconds = Math.Min(period.To - at, period.SecondsFor(wayLeft));
            at += seconds;
            wayLeft -= seconds * period.Pace;
        }
        return at;
    }

    public Moment LatestDeparture(Moment arriveBy, int drivingSeconds)
    {
        var at = arriveBy;
        var wayLeft = drivingSeconds * FullPace;
        while (wayLeft > 0)
        {
            var period = PeriodAt(at - 1);
            var seconds = Math.Min(at - period.From, period.SecondsFor(wayLeft));
            at -= seconds;
            wayLeft -= seconds * period.Pace;
        }
        return at;
    }

    private PacePeriod PeriodAt(Moment moment)
    {
        var day = moment.UnixSeconds / Seconds.PerDay;
        if (day is < 1 or > LastDay)
            return new PacePeriod(moment - Seconds.PerDay, moment + Seconds.PerDay, FullPace);
        var periods = periodsByDay.GetOrAdd(day, static (day, traffic) => traffic.PeriodsOf(day), this);
        var index = 0;
        while (periods[index].To <= moment)
            index++;
        return periods[index];
    }

    /// <summary>Cuts one day of UTC wherever the pace may change. Where slowdowns overlap, the slowest holds.</summary>
    private PacePeriod[] PeriodsOf(long day)
    {
        var start = new Moment(day * Seconds.PerDay);
        var end = start + Seconds.PerDay;
        var slowPeriods = new List<PacePeriod>();
        foreach (var slowdown in slowdowns)
        {
            var pace = (long)Math.Ceiling(FullPace / slowdown.Factor);
            foreach (var hours in slowdown.Hours.On(calendar.DateOf(start).PlusDays(-1), days: 4, calendar))
                slowPeriods.Add(new PacePeriod(hours.From, hours.To, pace));
        }

        var changes = slowPeriods.SelectMany(slow => new[] { slow.From, slow.To }).Where(at => at > start && at < end);
        Moment[] cuts = [start, .. changes.Distinct().Order(), end];
        return [.. cuts.Zip(cuts.Skip(1), (from, to) => new PacePeriod(from, to, PaceAt(from)))];

        long PaceAt(Moment moment) =>
            slowPeriods
                .Where(slow => slow.From <= moment && moment < slow.To)
                .Select(slow => slow.Pace)
                .Append(FullPace)
                .Min();
    }

    private readonly record struct PacePeriod(Moment From, Moment To, long Pace)
    {
        public long SecondsFor(long way) => (way + Pace - 1) / Pace;
    }
}
