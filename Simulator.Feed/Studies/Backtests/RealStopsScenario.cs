using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Scenarios;

namespace BikeDispatch.Feed.Studies.Backtests;

/// <summary>The riders of some days, with each bike that a real van moved as a lone rental or return.</summary>
internal static class RealStopsScenario
{
    /// <summary>
    /// Vans bring repaired bikes, which show, and take broken ones, which do not. So the larger side is thinned out,
    /// and the fleet keeps its size as it does in the other simulations.
    /// </summary>
    public static Scenario Of(Scenario riders, TimeRange range, RealDays real)
    {
        var moves = real
            .Stops.Where(made => range.Holds(made.Stop.At))
            .SelectMany(made => Enumerable.Repeat(RequestOf(made.Station, made.Stop), Math.Abs(made.Stop.Bikes)))
            .ToList();
        var loaded = moves.FindAll(move => move.To == Trip.UnknownStation);
        var unloaded = moves.FindAll(move => move.From == Trip.UnknownStation);
        var count = Math.Min(loaded.Count, unloaded.Count);
        Trip[] requests = [.. riders.Requests, .. EvenlyChosen(loaded, count), .. EvenlyChosen(unloaded, count)];
        return riders with { Requests = [.. requests.OrderBy(request => request.StartedAt.UnixSeconds)] };
    }

    private static IEnumerable<Trip> EvenlyChosen(List<Trip> moves, int count) =>
        Enumerable.Range(0, count).Select(index => moves[(int)((long)index * moves.Count / count)]);

    private static Trip RequestOf(Place station, VanStop stop) =>
        stop.Bikes < 0
            ? new Trip(stop.At, stop.At, From: station.Index, To: Trip.UnknownStation)
            : new Trip(stop.At, stop.At, From: Trip.UnknownStation, To: station.Index);
}
