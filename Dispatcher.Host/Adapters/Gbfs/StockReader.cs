using BikeDispatch.Cities;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Gbfs;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>Reads the working and broken bikes in one poll. What the poll hides is taken from the belief.</summary>
internal sealed class StockReader
{
    private readonly StationRows rows;
    private readonly SystemClosure closure;
    private readonly Snapshot snapshot;
    private readonly bool hidesBikes;
    private readonly bool knowsBroken;

    public StockReader(StationRows rows, SystemClosure closure, Snapshot snapshot)
    {
        this.rows = rows;
        this.closure = closure;
        this.snapshot = snapshot;
        var believed = snapshot.Stations.Bikes.Sum();
        var believedBroken = snapshot.Stations.AllBroken.Sum();
        // Some closed systems report no bikes at all, or only their broken ones.
        var reported = rows.All.Sum(row => (long)(row.Bikes ?? 0) + row.DisabledBikes);
        hidesBikes = closure.IsClosed && 10 * (reported - believedBroken) < believed;
        // If the bikes were locked over several polls, the first ones were taken for broken.
        knowsBroken = 3 * believedBroken <= believed;
    }

    /// <returns>In the city's order. Null where the poll says nothing that can be used.</returns>
    public PolledCount?[] Read() => [.. snapshot.City.StationPlaces.Select(CountAt)];

    private PolledCount? CountAt(Place station)
    {
        if (rows.IsMissingOrNotInstalled(station))
            return AsBelieved(station) with { IsAbsent = true };
        if (rows[station] is not { } row)
            return null;
        var inService = closure.ServesRiders(row);
        if (hidesBikes && !inService)
            return AsBelieved(station);
        if (row.Bikes is not { } available || available > StationsFile.MostBikes)
            return inService ? null : AsBelieved(station);

        var disabled = Math.Min(row.DisabledBikes, StationsFile.MostBikes - available);
        var knownBroken = knowsBroken ? snapshot.Stations.AllBroken[station.Index] : 0;
        var broken = closure.LocksBikes ? Math.Min(disabled, knownBroken) : disabled;
        // Some stations that take no returns report no free docks, though a van can use them.
        var hidesStands = row is { Returning: false, FreeStands: 0 } or { FreeStands: > StationsFile.MostBikes };
        return new PolledCount(available + disabled - broken, broken, hidesStands ? null : row.FreeStands, inService)
        {
            HasValet = row.HasValet,
            LastReported = row.LastReported is { } reported ? Moment.Of(reported) : null,
        };
    }

    private PolledCount AsBelieved(Place station) =>
        new(
            snapshot.Stations.Bikes[station.Index],
            snapshot.Stations.AllBroken[station.Index],
            FreeStands: null,
            InService: false
        );
}
