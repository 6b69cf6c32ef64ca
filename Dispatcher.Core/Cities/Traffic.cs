using System.Collections.Concurrent;
using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>Recurring hours in which driving takes <paramref name="Factor"/> times as long.</summary>
internal sealed record Slowdown(Shift Hours, double Factor);

/// <summary>
/// The pace of driving through the day. A drive is slowed only for the part that falls in a slowdown, so leaving later never
/// arrives sooner. Whole numbers make the two directions of reckoning agree to the second.
/// </summary>
internal sealed class Traffic(IReadOnlyList<Slowdown> slowdowns, CityCalendar calendar)
{
    private const long FullPace = 1_000_000;

    // A device's clock can name any year; the calendar is asked only about our own times.
    private const long LastDay = 100_000;

    private readonly ConcurrentDictionary<long, PacePeriod[]> days = new();

    public Moment Arrival(Moment departAt, int drivingSeconds)
    {
        var at = departAt;
        for (var way = drivingSeconds * FullPace; way > 0; )
        {
            var spell = SpellAt(at);
            var seconds = Math.Min(spell.To - at, (way + spell.Pace - 1) / spell.Pace);
            at = at + seconds;
            way = way - seconds * spell.Pace;
        }
        return at;
    }

    public Moment LatestDeparture(Moment arriveBy, int drivingSeconds)
    {
        var at = arriveBy;
        for (var way = drivingSeconds * FullPace; way > 0; )
        {
            var spell = SpellAt(at - 1);
            var seconds = Math.Min(at - spell.From, (way + spell.Pace - 1) / spell.Pace);
            at = at - seconds;
            way = way - seconds * spell.Pace;
        }
        return at;
    }

    private PacePeriod SpellAt(Moment moment)
    {
        var day = moment.UnixSeconds / Seconds.PerDay;
        if (day is < 1 or > LastDay)
            return new PacePeriod(moment - Seconds.PerDay, moment + Seconds.PerDay, FullPace);
        var spells = days.GetOrAdd(day, static (day, traffic) => traffic.SpellsOf(day), this);
        var index = 0;
        while (spells[index].To <= moment)
            index++;
        return spells[index];
    }

    /// <summary>Cuts one day of UTC wherever the pace may change. Where slowdowns overlap, the slowest holds.</summary>
    private PacePeriod[] SpellsOf(long day)
    {
        var start = new Moment(day * Seconds.PerDay);
        var end = start + Seconds.PerDay;
        var slow = (
            from date in Enumerable.Range(-1, 4).Select(calendar.DateOf(start).PlusDays)
            from slowdown in slowdowns
            where slowdown.Hours.StartsOn(date, calendar)
            let hours = slowdown.Hours.On(date, calendar)
            select new PacePeriod(hours.From, hours.To, (long)Math.Ceiling(FullPace / slowdown.Factor))
        ).ToList();
        Moment[] cuts =
        [
            start,
            .. slow.SelectMany(spell => new[] { spell.From, spell.To })
                .Where(at => at > start && at < end)
                .Distinct()
                .Order(),
            end,
        ];
        return
        [
            .. cuts.Zip(cuts.Skip(1), (from, to) =>
                new PacePeriod(
                    from,
                    to,
                    slow.Where(spell => spell.From <= from && from < spell.To)
                        .Select(spell => spell.Pace)
                        .Append(FullPace)
                        .Min()
                )
            ),
        ];
    }

    private readonly record struct PacePeriod(Moment From, Moment To, long Pace);
}
