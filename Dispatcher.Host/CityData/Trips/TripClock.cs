using System.Runtime.CompilerServices;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Turns a trip's written times into instants. The zone is searched once for each season, not for each row.</summary>
internal sealed class TripClock(DateTimeZone zone)
{
    private Season[] seasons = [];

    /// <summary>
    /// In an hour that a clock change repeats, the reading that gives the shortest trip, and the earlier of equals. A time that
    /// it skips moves forward. False if the trip ends before it starts on every reading.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryResolve(WrittenTime start, WrittenTime end, out Moment startedAt, out Moment endedAt)
    {
        var (from, lateFrom) = Readings(start);
        var (to, lateTo) = Readings(end);
        if (to < from)
            to = lateTo;
        if (lateFrom <= to)
            from = lateFrom;
        // The start was in a skipped hour, and moving it forward took it past the end.
        if (to < from && start.IsUtc == end.IsUtc && end.Seconds >= start.Seconds)
            to = from + end.Seconds - start.Seconds;
        startedAt = new Moment(from);
        endedAt = new Moment(to);
        return to >= from;
    }

    public Moment Earliest(WrittenTime time) => new(Readings(time).Early);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Early, long Late) Readings(WrittenTime time)
    {
        if (time.IsUtc)
            return (time.Seconds, time.Seconds);
        foreach (var season in seasons)
        {
            if (time.Seconds >= season.From && time.Seconds < season.To)
                return (time.Seconds - season.Offset, time.Seconds - season.Offset);
        }
        return Search(time.Seconds);
    }

    private (long Early, long Late) Search(long wall)
    {
        var mapping = zone.MapLocal(Instant.FromUnixTimeSeconds(wall).InUtc().LocalDateTime);
        var interval = mapping.EarlyInterval;
        var offset = mapping.EarlyInterval.WallOffset.Seconds;
        if (mapping.Count == 2)
            return (wall - offset, wall - mapping.LateInterval.WallOffset.Seconds);
        if (mapping.Count == 1)
        {
            var from = interval.HasStart
                ? interval.Start.ToUnixTimeSeconds() + Math.Max(offset, OffsetAt(interval.Start - Duration.Epsilon))
                : long.MinValue;
            var to = interval.HasEnd
                ? interval.End.ToUnixTimeSeconds() + Math.Min(offset, OffsetAt(interval.End))
                : long.MaxValue;
            seasons = [new Season(from, to, offset), .. seasons];
        }
        return (wall - offset, wall - offset);
    }

    private int OffsetAt(Instant instant) => zone.GetUtcOffset(instant).Seconds;

    /// <summary>The wall-clock times between two clock changes that have just one reading.</summary>
    private sealed record Season(long From, long To, int Offset);
}
