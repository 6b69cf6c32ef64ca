using System.Runtime.CompilerServices;
using BikeDispatch.Host.Formats.Times;
using BikeDispatch.Time;
using NodaTime;
using NodaTime.TimeZones;

namespace BikeDispatch.Host.CityData.Trips;

/// <summary>Turns a trip's written times into moments. The zone is searched once a season, not once a row.</summary>
internal sealed class TripTimeConverter(DateTimeZone zone)
{
    private Season[] knownSeasons = [];

    /// <summary>
    /// A time in the hour that a clock change repeats can mean two moments. This takes those that give the shortest
    /// trip, and the earlier pair if two are equal. A time in the hour that a clock change skips moves forward.
    /// </summary>
    /// <returns>False if the trip ends before it starts, whichever moments are taken.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryConvert(WrittenTime start, WrittenTime end, out Moment startedAt, out Moment endedAt)
    {
        var starts = UnixSecondsOf(start);
        var ends = UnixSecondsOf(end);
        var to = ends.Early < starts.Early ? ends.Late : ends.Early;
        var from = starts.Late <= to ? starts.Late : starts.Early;
        // The start was in a skipped hour, and moving it forward took it past the end.
        if (to < from && start.IsUtc == end.IsUtc && end.Seconds >= start.Seconds)
            to = from + end.Seconds - start.Seconds;
        startedAt = new Moment(from);
        endedAt = new Moment(to);
        return to >= from;
    }

    public Moment Earliest(WrittenTime time) => new(UnixSecondsOf(time).Early);

    /// <summary>The two are equal, except in a repeated hour.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Early, long Late) UnixSecondsOf(WrittenTime time)
    {
        if (time.IsUtc)
            return (time.Seconds, time.Seconds);
        foreach (var season in knownSeasons)
        {
            if (time.Seconds >= season.From && time.Seconds < season.To)
                return (time.Seconds - season.Offset, time.Seconds - season.Offset);
        }
        return SearchZone(time);
    }

    private (long Early, long Late) SearchZone(WrittenTime time)
    {
        var mapping = zone.MapLocal(time.ToLocal(zone));
        var early = time.Seconds - mapping.EarlyInterval.WallOffset.Seconds;
        if (mapping.Count == 2)
            return (early, time.Seconds - mapping.LateInterval.WallOffset.Seconds);
        if (mapping.Count == 1)
            knownSeasons = [SeasonOf(mapping.EarlyInterval), .. knownSeasons];
        return (early, early);
    }

    private Season SeasonOf(ZoneInterval interval)
    {
        var offset = interval.WallOffset.Seconds;
        var from = interval.HasStart
            ? interval.Start.ToUnixTimeSeconds() + Math.Max(offset, OffsetAt(interval.Start - Duration.Epsilon))
            : long.MinValue;
        var to = interval.HasEnd
            ? interval.End.ToUnixTimeSeconds() + Math.Min(offset, OffsetAt(interval.End))
            : long.MaxValue;
        return new Season(from, to, offset);
    }

    private int OffsetAt(Instant instant) => zone.GetUtcOffset(instant).Seconds;

    /// <summary>The local times between two clock changes, without the repeated hours.</summary>
    private sealed record Season(long From, long To, int Offset);
}
