using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>A stretch of watched time, and what the station held throughout.</summary>
internal readonly record struct StockSpell(Moment From, Moment To, StationReading Reading);

/// <summary>One station's past counts.</summary>
/// <param name="Readings">In order of time.</param>
/// <param name="Moves">Those that drivers reported.</param>
internal sealed record StationHistory(
    int Station,
    List<StationReading> Readings,
    List<VanMove> Moves,
    WatchedTime Watched,
    Polls Polls
)
{
    /// <summary>A station that is silent for longer has left the record, so its last count does not hold.</summary>
    public const int LongestSilenceSeconds = 7 * Seconds.PerDay;

    /// <summary>The bikes in the last good reading before this time, or else in the first. Null if none.</summary>
    public int? BikesAt(Moment moment)
    {
        var index = Readings.FindLastIndex(reading => reading.At < moment && !reading.IsOutOfService);
        if (index < 0)
            index = Readings.FindIndex(reading => !reading.IsOutOfService);
        return index < 0 ? null : Readings[index].Bikes;
    }

    /// <summary>The changes of its stock, each with its likely cause.</summary>
    public List<StockChange> Changes()
    {
        var changes = StockChanges.Between(this);
        Flicker.Mark(changes, Polls.UsualSeconds);
        VanJumps.Mark(changes, Polls.UsualSeconds);
        return changes;
    }

    /// <summary>The riders among the changes. Those of one change are spread over its time.</summary>
    public IEnumerable<Trip> Requests(List<StockChange> changes)
    {
        foreach (var change in changes.Where(change => change.IsByRiders))
        {
            var riders = Math.Abs(change.Bikes);
            for (var rider = 1; rider <= riders; rider++)
            {
                var at = change.At - (long)change.WithinSeconds * (riders + 1 - rider) / (riders + 1);
                yield return change.Bikes < 0
                    ? new Trip(at, at, From: Station, To: Trip.UnknownStation)
                    : new Trip(at, at, From: Trip.UnknownStation, To: Station);
            }
        }
    }

    /// <summary>The parts of its spells that lie in these ranges.</summary>
    public IEnumerable<StockSpell> SpellsIn(IReadOnlyList<TimeRange> ranges) =>
        from spell in Spells().SkipWhile(spell => spell.To <= ranges[0].From)
        from range in ranges
        where spell.From < range.To && spell.To > range.From
        select spell with
        {
            From = Moment.Max(spell.From, range.From),
            To = Moment.Min(spell.To, range.To),
        };

    /// <summary>In order, without the gaps in the record. The last reading holds until the record ends.</summary>
    public IEnumerable<StockSpell> Spells()
    {
        var ranges = Watched.Ranges;
        var firstRange = 0;
        for (var index = 0; index < Readings.Count && ranges.Count > 0; index++)
        {
            var reading = Readings[index];
            var end = index + 1 < Readings.Count ? Readings[index + 1].At : ranges[^1].To;
            if (end - reading.At > LongestSilenceSeconds)
                continue;
            while (firstRange < ranges.Count && ranges[firstRange].To <= reading.At)
                firstRange++;
            for (var range = firstRange; range < ranges.Count && ranges[range].From < end; range++)
            {
                var from = Moment.Max(reading.At, ranges[range].From);
                var to = Moment.Min(end, ranges[range].To);
                if (from < to)
                    yield return new StockSpell(from, to, reading);
            }
        }
    }
}
