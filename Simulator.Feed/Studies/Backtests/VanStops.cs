using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>A real van's stop at a station.</summary>
/// <param name="Bikes">Unloaded, or below zero loaded.</param>
internal readonly record struct VanStop(Moment At, int Bikes);

/// <summary>Finds the real vans' stops at a station.</summary>
internal static class VanStops
{
    /// <summary>A smaller difference between trips and counts is mostly a matter of their clocks.</summary>
    public const int LeastUnexplainedByTrips = 3;

    private const int LongestStopSeconds = 12 * Seconds.PerMinute;

    public static bool AreReportedAt(StationHistory station) =>
        station.Moves.Count > 0 || station.Readings.Exists(reading => reading.Cause == ReadingCause.Van);

    public static List<VanStop> FromCounts(StationHistory station)
    {
        var moves = station.Changes().Where(change => change.Kind == ChangeKind.Van);
        return Joined(moves.Select(change => new VanStop(change.At, change.Bikes))).FindAll(stop => stop.Bikes != 0);
    }

    /// <param name="trips">Those that start or end at the station.</param>
    public static List<VanStop> UnexplainedBy(IEnumerable<Trip> trips, StationHistory station) =>
        Joined(Differences(trips, station).Where(IsLarge)).FindAll(IsLarge);

    private static bool IsLarge(VanStop stop) => Math.Abs(stop.Bikes) >= LeastUnexplainedByTrips;

    private static IEnumerable<VanStop> Differences(IEnumerable<Trip> trips, StationHistory station)
    {
        var riders = new PriorityQueue<int, long>();
        foreach (var trip in trips)
        {
            if (trip.From == station.Station)
                riders.Enqueue(-1, trip.StartedAt.UnixSeconds);
            if (trip.To == station.Station)
                riders.Enqueue(1, trip.EndedAt.UnixSeconds);
        }

        int? standingBefore = null;
        foreach (var reading in station.Readings.Where(reading => !reading.IsOutOfService))
        {
            var byRiders = 0;
            while (riders.TryPeek(out _, out var at) && at <= reading.At.UnixSeconds)
                byRiders += riders.Dequeue();
            var standing = reading.Bikes + reading.Broken;
            if (standingBefore is { } before)
                yield return new VanStop(reading.At, standing - before - byRiders);
            standingBefore = standing;
        }
    }

    /// <summary>Several counts may catch one stop.</summary>
    private static List<VanStop> Joined(IEnumerable<VanStop> moves)
    {
        var stops = new List<VanStop>();
        foreach (var move in moves)
        {
            if (stops.Count > 0 && move.At - stops[^1].At <= LongestStopSeconds)
                stops[^1] = new VanStop(move.At, stops[^1].Bikes + move.Bikes);
            else
                stops.Add(move);
        }
        return stops;
    }
}
